import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { onTestFinished } from 'vitest';

/** An issuer on loopback, with a discovery document and one key. */
export async function localIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = [await exportJWK(publicKey)];
  const state = { up: true };
  const server = createServer((request, response) => {
    if (!state.up) return response.writeHead(503).end();
    response.end(JSON.stringify(request.url === '/keys' ? { keys } : { issuer, jwks_uri: `${issuer}/keys` }));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const claims = { iss: issuer, aud: 'slackline', sub: '17', name: 'Site manager', exp: Date.now() / 1000 + 600 };
  const sign = (overrides, key = privateKey) =>
    new SignJWT({ ...claims, ...overrides }).setProtectedHeader({ alg: 'ES256' }).sign(key);
  return { oidc: { issuer, audience: 'slackline' }, claims, sign, state };
}
