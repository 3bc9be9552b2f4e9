// Two people on one project: a planner imports it and follows its schedule, and an electrician joins and edits it.
//
//   SLACKLINE_TOKEN=… node examples/collaborate.js [http://127.0.0.1:4000]
import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';

const endpoint = new URL('/graphql', process.argv[2] ?? 'http://127.0.0.1:4000').href;
const planner = process.env.SLACKLINE_TOKEN;
if (!planner) {
  console.error('Set SLACKLINE_TOKEN to a token, such as the one in the link that "npm start" prints.');
  process.exit(2);
}

async function request(token, query, input) {
  const response = await fetch(endpoint, {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
    body: JSON.stringify({ query, variables: { input } }),
  });
  const { data, errors } = await response.json();
  if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
  return Object.values(data)[0];
}

const { project } = await request(
  planner,
  'mutation ($input: ImportProjectInput!) { importProject(input: $input) { project { id revision } } }',
  { fileName: 'kitchen.json', contentBase64: await readFile(new URL('kitchen.json', import.meta.url), 'base64') },
);
const projectId = project.id;

// A subscription begins with the current schedule, and the client resubscribes by itself after a lost connection.
const socket = createClient({
  url: endpoint.replace(/^http/, 'ws'),
  webSocketImpl: WebSocket,
  connectionParams: { authorization: `Bearer ${planner}` },
});
const updates = socket.iterate({
  query: `subscription ($projectId: ID!) {
    scheduleChanged(projectId: $projectId) { schedule { revision final status makespan moves { activityId from to } } }
  }`,
  variables: { projectId },
});

async function showSchedule(revision) {
  for (;;) {
    const { schedule } = (await updates.next()).value.data.scheduleChanged;
    if (!schedule.final || schedule.revision < revision) continue;
    console.log(`The planner sees revision ${schedule.revision}: ${schedule.status}, makespan ${schedule.makespan}`);
    for (const { activityId, from, to } of schedule.moves) console.log(`  ${activityId} moved from ${from} to ${to}`);
    return;
  }
}
await showSchedule(project.revision);

const invitation = await request(
  planner,
  'mutation ($input: CreateInvitationInput!) { createInvitation(input: $input) { secret } }',
  { projectId, role: 'EDITOR', uses: 1 },
);
const { secret: electrician } = await request(
  undefined,
  'mutation ($input: AcceptInvitationInput!) { acceptInvitation(input: $input) { secret } }',
  { secret: invitation.secret, name: 'Electrician' },
);

// `baseRevision` says what the author had seen, and `idempotencyKey` makes it safe to send the same edit again.
const setWiring = (token, duration) =>
  request(token, 'mutation ($input: UpdateActivityInput!) { updateActivity(input: $input) { revision } }', {
    projectId,
    id: 'wire',
    duration,
    baseRevision: project.revision,
    idempotencyKey: randomUUID(),
  });

await showSchedule((await setWiring(electrician, 6)).revision);

try {
  await setWiring(planner, 2);
} catch (error) {
  if (error.code !== 'STALE_EDIT') throw error;
  console.log(`The planner's own edit, made without seeing that one, is refused: ${error.message}`);
}

await socket.dispose();
