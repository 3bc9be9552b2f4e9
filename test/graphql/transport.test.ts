import { readFileSync } from 'node:fs';
import { getIntrospectionQuery } from 'graphql';
import { auditServer } from 'graphql-http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { MAX_REQUEST_BYTES } from '../../dist/src/graphql/limits.js';
import { openSocket } from '../support/raw-socket.js';
import { hardPlan, KITCHEN } from '../support/server-plans.js';
import { ADMIN_TOKEN, eventually, testServer } from '../support/server.js';

let server, projectId;
beforeAll(async () => {
  server = await testServer({ subscriptionsPerUser: 3, maxSolveSeconds: 0.2 });
  projectId = await server.admin.importPlan(KITCHEN);
});
afterAll(() => server.close());

const times = (count, part) => Array.from({ length: count }, (_, i) => part(i)).join(' ');
const get = (path, token?) =>
  fetch(`${server.url}${path}`, { headers: token ? { authorization: `Bearer ${token}` } : {} });

test('graphql-http’s audit finds no failure of a MUST', async () => {
  const results = await auditServer({ url: `${server.url}/graphql` });
  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10);
  expect(results.filter(({ status }) => status === 'error').map(({ name }) => name)).toEqual([]);
});

describe('HTTP and WebSocket give the same refusal', () => {
  const inProject = (selection) => () => `{ project(id: "${projectId}") { ${selection} } }`;
  test.each([
    ['a syntax error', () => '{ me {', 'GRAPHQL_PARSE_FAILED', /Syntax/],
    ['an unknown field', () => '{ me { age } }', 'GRAPHQL_VALIDATION_FAILED', /age/],
    ['a missing variable', () => 'query ($id: ID!) { project(id: $id) { id } }', 'BAD_USER_INPUT', /\$id/],
    [
      'a cycle of fragments',
      () => '{ ...a } fragment a on Query { ...a }',
      'GRAPHQL_VALIDATION_FAILED',
      /within itself/,
    ],
    ['too many tokens', () => `{ project(id: [${times(10_000, () => 1)}]) { id } }`, 'LIMIT_EXCEEDED', /10000 tokens/],
    ['too many aliases', () => `{ ${times(101, (i) => `a${i}: __typename`)} }`, 'LIMIT_EXCEEDED', /limit of 100/],
    ['a field repeated', () => `{ me { ${times(3000, () => 'id')} } }`, 'LIMIT_EXCEEDED', /more than 100 times/],
    [
      'too great a depth',
      () => `{ ${times(13, (i) => `f${i} {`)} id ${'}'.repeat(14)}`,
      'LIMIT_EXCEEDED',
      /depth limit of 12/,
    ],
    [
      'nesting that fills the stack',
      () => `{ me(a: ${'['.repeat(9900)}) }`,
      'LIMIT_EXCEEDED|GRAPHQL_PARSE_FAILED',
      /./,
    ],
    [
      'whole plans in a page',
      inProject('history { nodes { plan { activities { id } } } }'),
      'LIMIT_EXCEEDED',
      /costs \d+/,
    ],
    [
      'fragments that double',
      () =>
        `{ ...f0 } ${times(60, (i) => `fragment f${i} on Query { ...f${i + 1} ...f${i + 1} }`)} fragment f60 on Query { __typename }`,
      'LIMIT_EXCEEDED',
      /costs/,
    ],
    ['too large a page', inProject('history(first: 201) { nodes { number } }'), 'INVALID_INPUT|LIMIT_EXCEEDED', /200/],
    [
      'too long a preview',
      () => `{ preview(projectId: "${projectId}", events: [{ compact: true }], timeLimitSeconds: 31) { status } }`,
      'LIMIT_EXCEEDED',
      /at most 30/,
    ],
    [
      'a number that could overflow the kernel',
      () =>
        `mutation { updateActivity(input: { projectId: "${projectId}", id: "tile", duration: 2000000000 }) { revision } }`,
      'INVALID_INPUT|LIMIT_EXCEEDED',
      /duration/,
    ],
  ])('of %s', async (_, query, code, message) => {
    const overHttp = await server.admin.post(query());
    expect(overHttp.status).toBeLessThan(500);
    expect(overHttp.errors[0].extensions).toEqual({ code: expect.stringMatching(`^(${code})$`) });
    expect(overHttp.errors[0].message).toMatch(message);
    expect(await server.admin.listen(query()).ended).toEqual(overHttp.errors);
  });
});

test('introspection is within the limits, and many times over it is not', async () => {
  const many = `{ ${times(5, (i) => `s${i}: __schema { types { ...FullType } }`)} }`;
  const fragments = getIntrospectionQuery().replace(/^.*?(?=fragment)/s, '');
  await expect(server.as().request(many + fragments)).rejects.toThrow(/costs \d+/);

  const { __schema } = await server
    .as()
    .request(getIntrospectionQuery({ oneOf: true, specifiedByUrl: true, inputValueDeprecation: true }));
  expect(__schema.types.find(({ name }) => name === 'EventInput').isOneOf).toBe(true);
});

test('an answer with too many list items is refused, though its text looked cheap', async () => {
  const id = await server.admin.importPlan({
    activities: Array.from({ length: 100 }, (_, i) => ({ id: `${i}`, duration: 1 })),
  });
  const dates = Array(5000).fill('2027-03-01');
  await server.admin.mutate('setCalendar', {
    projectId: id,
    calendar: { start: '2027-03-01', timeZone: 'UTC', unit: 'DAY' },
  });
  const query = `query ($id: ID!, $dates: [String!]!) { project(id: $id) { ${times(100, (i) => `t${i}: times(dates: $dates)`)} activities { id } } }`;
  await expect(server.admin.request(query, { id, dates })).rejects.toThrow('more than 500000 list items');
});

test.each([
  ['activities', 20_001, (id) => ({ id, duration: 1 })],
  ['resources', 1001, (id) => ({ id, capacity: 1 })],
])('a plan with too many %s is refused', async (list, length, item) => {
  const plan = { activities: [], [list]: Array.from({ length }, (_, i) => item(`${i}`)) };
  await expect(server.admin.importPlan(plan)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
});

test('no solve runs longer than the server allows', async () => {
  const id = await server.admin.importPlan(hardPlan(3000));
  expect((await server.admin.project(id, 'schedule { final status }')).schedule).toEqual({
    final: true,
    status: 'FEASIBLE',
  });
});

test('a request larger than the largest file is refused on both transports', async () => {
  const padding = 'x'.repeat(MAX_REQUEST_BYTES + 1);
  const { status, errors } = await server.admin.post('{ me { id } }', { padding });
  expect([status, errors[0].extensions.code]).toEqual([413, 'LIMIT_EXCEEDED']);
  const { socket, closed } = await openSocket(server.url, ADMIN_TOKEN);
  socket.send(padding);
  expect(await closed).toBe(1009);
});

test('a stranger may send very little', async () => {
  const padding = 'x'.repeat(1_000_000);
  expect((await server.as().post('{ __typename }', { padding })).status).toBe(401);
  const { send, closed, messages } = await openSocket(server.url);
  send({ type: 'connection_init', payload: { authorization: ADMIN_TOKEN, padding } });
  await closed;
  expect(messages).toEqual([]);
});

test('a user’s subscriptions are counted across sockets, and ending one makes room', async () => {
  const user = await server.user('viewer', projectId, 'VIEWER');
  const open = (client) => client.listen(`subscription { planChanged(projectId: "${projectId}") { revision } }`);
  const feeds = [open(user), open(user), open(user)];
  for (const feed of feeds) await feed.until(() => true);
  expect(await open(server.as(user.token)).ended).toMatchObject([{ extensions: { code: 'LIMIT_EXCEEDED' } }]);

  feeds[0].stop();
  await open(user).until(() => true);
  await user.close();
  await eventually(async () => /^slackline_subscriptions 0$/m.test(await (await get('/metrics', ADMIN_TOKEN)).text()));
});

test('one rate is counted for a user over both transports, and costs other users nothing', async () => {
  const limited = await testServer({ requestsPerSecond: 1 });
  onTestFinished(() => limited.close());
  const user = await limited.user('busy');
  const codes = await Promise.all([
    ...Array.from({ length: 8 }, async () => (await user.post('{ me { id } }')).errors),
    ...Array.from({ length: 8 }, () => user.listen('{ me { id } }').ended),
  ]).then((answers) => answers.flatMap((errors) => errors?.[0]?.extensions.code ?? []));
  expect(codes).toEqual(Array(6).fill('RATE_LIMITED'));
  expect(await user.post('{ me { id } }')).toMatchObject({
    status: 429,
    errors: [{ extensions: { retryAfterSeconds: expect.any(Number) } }],
  });
  expect((await limited.admin.post('{ me { id } }')).status).toBe(200);
});

test('a body that is not JSON, a bad message and a subscription over HTTP each get a plain answer', async () => {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`${server.url}/graphql`, { method: 'POST', headers, body: '{"query":' });
  expect([response.status, (await response.json()).errors[0].extensions]).toEqual([400, { code: 'BAD_REQUEST' }]);

  const { socket, closed } = await openSocket(server.url, ADMIN_TOKEN);
  socket.send('not JSON');
  expect(await closed).toBe(4400);

  const subscription = `subscription { planChanged(projectId: "${projectId}") { revision } }`;
  await expect(server.admin.request(subscription)).rejects.toThrow('needs a WebSocket');
});

test('health and readiness are open to all, and metrics to administrators', async () => {
  const user = await server.user('curious');
  const answers = await Promise.all([get('/healthz'), get('/readyz'), get('/metrics'), get('/metrics', user.token)]);
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 401, 403]);
  const metrics = await (await get('/metrics', ADMIN_TOKEN)).text();
  const names = (text) => new Set(text.match(/(?<=# TYPE |`)slackline_\w+/g));
  expect(names(metrics)).toEqual(names(readFileSync(new URL('../../docs/operating.md', import.meta.url), 'utf8')));
  expect(metrics).toMatch(/^slackline_solve_seconds_count\{status="OPTIMAL"\} [1-9]/m);
  expect(metrics).toMatch(/^slackline_errors_total\{code="FORBIDDEN"\} 1/m);
  expect(metrics).toMatch(/^process_resident_memory_bytes \d/m);
});

test('pages may load nothing from elsewhere, and /graphql has no landing page', async () => {
  const policy = (await get('/')).headers.get('content-security-policy');
  expect(policy).toContain("default-src 'self'");
  expect(policy).not.toMatch(/https?:|\*|script-src/);
  const landing = await fetch(`${server.url}/graphql`, { headers: { accept: 'text/html' } });
  expect(await landing.text()).not.toContain('<script');
});
