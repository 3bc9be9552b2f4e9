import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../support/plugin-files.js';
import { hardPlan, KITCHEN } from '../support/server-plans.js';
import { ADMIN_TOKEN, Client, eventually, MAIN, spawnServer } from '../support/server.js';

async function serve(args, env?) {
  const server = await spawnServer(['--workers', '1', ...args], env);
  onTestFinished(() => server.stop('SIGKILL'));
  return server;
}

const IMPORT = `mutation ($name: String!, $content: String!) {
  importProject(input: { fileName: $name, contentBase64: $content }) { project { id revision } }
}`;
const EDIT = `mutation ($project: ID!) {
  addPrecedence(input: { projectId: $project, id: "c1", from: "tile", to: "wire", minLag: 1 }) { revision }
}`;
const READ = `query ($project: ID!) {
  project(id: $project) { revision constraints { id } schedule { revision status makespan } }
}`;
const FOLLOW = `subscription ($project: ID!) {
  scheduleChanged(projectId: $project) {
    schedule { revision final status makespan entries { activityId start end } moves { activityId from to } }
  }
}`;

test('two subscribers get the optimal schedule of an edit, and a restart finds it again and finishes what was left', async () => {
  const data = writeFiles({});
  const first = await serve(['--data', data]);
  const admin = new Client(first.url, ADMIN_TOKEN);
  const content = Buffer.from(JSON.stringify(KITCHEN)).toString('base64');
  const project = (await admin.request(IMPORT, { name: 'kitchen.json', content })).importProject.project.id;

  const feeds = [admin, new Client(first.url, ADMIN_TOKEN)].map((client) => client.listen(FOLLOW, { project }));
  const finalOf = (revision) =>
    Promise.all(feeds.map((feed) => feed.until(({ schedule }) => schedule.final && schedule.revision === revision)));
  await finalOf(1);
  expect(await admin.request(EDIT, { project })).toEqual({ addPrecedence: { revision: 2 } });
  const [one, other] = await finalOf(2);
  expect(one.schedule).toMatchObject({ status: 'OPTIMAL', makespan: 2 + 4 + 1 + 5 });
  expect(one.schedule.entries).toContainEqual({ activityId: 'wire', start: 7, end: 12 });
  expect(other).toEqual(one);

  const unfinished = await admin.importPlan(hardPlan(), '');
  expect(await first.stop()).toBe(0);
  // The code that tells a client to connect again.
  for (const feed of feeds) expect(await feed.ended).toMatchObject({ code: 1001 });

  const second = await serve(['--data', data, '--max-solve-seconds', '1']);
  const again = new Client(second.url, ADMIN_TOKEN);
  expect((await again.request(READ, { project })).project).toEqual({
    revision: 2,
    constraints: [{ id: 'strip-tile' }, { id: 'strip-paint' }, { id: 'c1' }],
    schedule: { revision: 2, status: 'OPTIMAL', makespan: 12 },
  });
  expect(await again.listen(FOLLOW, { project }).until(() => true)).toEqual(one);
  await eventually(async () => (await again.project(unfinished, 'schedule { final }')).schedule?.final);
  await again.close();
});

test('--example adds its project once, shows the token once, and always prints a link that signs in', async () => {
  const data = writeFiles({});
  const run = async () => {
    const server = await serve(['--data', data, '--example'], {});
    const [, token] = await eventually(() => /\/#token=(\S+)\n/.exec(server.output.stdout) ?? undefined);
    const { projects } = await new Client(server.url, token).request('{ projects { nodes { name } } }');
    const shown = /only this once:\s+(\S+)/.exec(server.output.stdout)?.[1];
    const me = shown && (await new Client(server.url, shown).request('{ me { administrator } }')).me;
    expect(await server.stop('SIGINT')).toBe(0);
    expect(server.output.stderr).not.toContain(token);
    return { projects: projects.nodes.length, me };
  };
  expect(await run()).toEqual({ projects: 1, me: { administrator: true } });
  expect(await run()).toEqual({ projects: 1, me: undefined });
});

test('bad flags, a missing plugin and a port in use each give status 2 and a message with no stack trace', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void taken.close());
  await once(taken, 'listening');
  const cases = [
    [['--port', 'eighty'], 'whole number'],
    [['--oidc-issuer', 'https://login.example'], '--oidc-audience'],
    [['--port', '0', '--plugin', './absent.mjs'], 'absent.mjs'],
    [['--port', `${taken.address().port}`], 'in use'],
  ];
  for (const [args, message] of cases) {
    const [error, stderr] = await new Promise((resolve) =>
      execFile(process.execPath, [MAIN, 'serve', ...args], { cwd: writeFiles({}) }, (error, _, stderr) =>
        resolve([error, stderr]),
      ),
    );
    expect(error.code).toBe(2);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});
