import { expect, onTestFinished, test } from 'vitest';
import { writeFiles } from '../support/plugin-files.js';
import { ADMIN_TOKEN, Client, spawnServer } from '../support/server.js';

test("a server on the other side of the world gives a file's dates in the project's zone, and says which moved", async () => {
  const server = await spawnServer(['--data', writeFiles({}), '--workers', '1'], {
    SLACKLINE_ADMIN_TOKEN: ADMIN_TOKEN,
    TZ: 'Pacific/Kiritimati',
  });
  onTestFinished(() => server.stop());
  const file = 'ID;Name;Duration;Start;Resources\n1;Wire;2d;25.03.2027;Electrician\n2;Test;1d;26.03.2027;Electrician\n';
  const { importProject } = await new Client(server.url, ADMIN_TOKEN).request(
    `mutation ($content: String!) {
      importProject(input: { fileName: "plan.csv", contentBase64: $content, options: { timeZone: "Europe/Berlin" } }) {
        schedule(final: true) { entries { startDate endDate } }
        movedFromFile { activityId kind }
      }
    }`,
    { content: Buffer.from(file).toString('base64') },
  );
  expect(importProject).toEqual({
    schedule: {
      entries: [
        { startDate: '2027-03-25T08:00:00+01:00', endDate: '2027-03-26T17:00:00+01:00' },
        { startDate: '2027-03-29T08:00:00+02:00', endDate: '2027-03-29T17:00:00+02:00' },
      ],
    },
    movedFromFile: [{ activityId: '2', kind: 'RESOURCE' }],
  });
});
