import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ServerOptions } from '../graphql/server.js';
import { InputError } from '../model/errors.js';
import { collect, threadCount, wholeNumber } from './option-values.js';

interface Flags extends Omit<ServerOptions, 'plugins' | 'allowedOrigins' | 'oidc'> {
  readonly plugin?: string[];
  readonly allowOrigin?: string[];
  readonly oidcIssuer?: string;
  readonly oidcAudience?: string;
  readonly oidcJwksUrl?: string;
}

function origin(text: string, earlier?: string[]): string[] {
  if (/^https?:/.test(text) && URL.canParse(text)) return collect(new URL(text).origin, earlier);
  throw new InvalidArgumentError('Give an origin such as https://intranet.example.');
}

/** Kept as typed: a JWT's issuer must equal it to the letter. */
function address(text: string): string {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Give an address such as https://login.example.');
}

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the GraphQL API and the page')
    .option('--port <n>', 'the port; 0 takes any free one (default: 4000)', wholeNumber(0, 65_535))
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--data <folder>', 'the folder of the embedded database and of plugins/ (default: .slackline)')
    .addOption(new Option('--database-url <url>', 'use PostgreSQL instead').env('DATABASE_URL'))
    .option('--plugin <specifier>', 'load a plugin by path or package name; may be repeated', collect)
    .option('--example', 'add an example project on the first run, and print a link that signs you in')
    .optionsGroup('Access:')
    .option('--allow-origin <origin>', 'let pages of another site use the API; may be repeated', origin)
    .option('--oidc-issuer <url>', 'accept JWTs of this issuer as tokens', address)
    .option('--oidc-audience <name>', 'the audience that those must name')
    .option('--oidc-jwks-url <url>', 'where the keys are (default: what the issuer says)', address)
    .optionsGroup('Limits:')
    .option('--workers <n>', 'projects solved at once (default: one less than the cores, 2 to 8)', wholeNumber(1, 256))
    .option('--threads <n>', 'threads for each solve (default: 1)', threadCount)
    .option('--max-solve-seconds <n>', 'the longest solve (default: 300)', wholeNumber(1, 86_400))
    .option('--worker-memory-mb <n>', 'the most memory for one worker (default: 2048)', wholeNumber(64, 1 << 20))
    .option(
      '--idle-memory-mb <n>',
      'memory above which idle solvers are dropped (default: 512)',
      wholeNumber(0, 1 << 20),
    )
    .option(
      '--plugin-timeout-ms <n>',
      'how long a plugin may go without returning (default: 5000)',
      wholeNumber(100, 3.6e6),
    )
    .option('--requests-per-second <n>', 'for each user (default: 500)', wholeNumber(1, 1e6))
    .option('--subscriptions-per-user <n>', 'open at once (default: 1000)', wholeNumber(1, 1e6))
    .optionsGroup('Logging:')
    .addOption(
      new Option('--log-level <level>', 'debug adds each request (default: info, or warn on a terminal)').choices([
        'debug',
        'info',
        'warn',
        'error',
        'silent',
      ]),
    )
    .addHelpText(
      'after',
      '\nSLACKLINE_ADMIN_TOKEN sets the administrator’s token. Without it, the first run makes one.',
    )
    .action(serve);
}

async function serve({ plugin, allowOrigin, oidcIssuer, oidcAudience, oidcJwksUrl, ...flags }: Flags): Promise<void> {
  if ((oidcIssuer ?? oidcAudience ?? oidcJwksUrl) !== undefined && !(oidcIssuer && oidcAudience)) {
    throw new InputError('INVALID_INPUT', 'to accept JWTs, give both --oidc-issuer and --oidc-audience');
  }
  // graphql-js reads this as it loads, and otherwise spends much of each answer on checks meant for its developers.
  process.env.NODE_ENV ??= 'production';
  const { startServer } = await import('../graphql/server.js');
  const server = await startServer({
    logLevel: process.stderr.isTTY ? 'warn' : 'info',
    ...flags,
    plugins: plugin,
    allowedOrigins: allowOrigin,
    adminToken: process.env.SLACKLINE_ADMIN_TOKEN || undefined,
    oidc: oidcIssuer && oidcAudience ? { issuer: oidcIssuer, audience: oidcAudience, jwksUrl: oidcJwksUrl } : undefined,
  });

  // Listening comes before printing: whoever has read the address may send a signal at once.
  const signalled = new Promise((resolve) => {
    process.on('SIGINT', resolve).on('SIGTERM', resolve);
  });
  console.log(`Slackline is serving at ${server.url} (GraphQL at ${server.url}/graphql)`);
  if (server.generatedAdminToken) {
    console.log(`\nThe administrator's token, which is shown only this once:\n  ${server.generatedAdminToken}`);
  }
  if (server.signInUrl) console.log(`\nOpen this link, in two windows if you like:\n  ${server.signInUrl}`);

  await signalled;
  await server.close();
}
