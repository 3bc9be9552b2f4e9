import { buildSchema, parse } from 'graphql';
import { expect, test } from 'vitest';
import { subscribeShared } from '../../src/graphql/transport/fan-out.js';

test('readers share one execution of an update, unless a late resolver finds it personal', async () => {
  const schema = buildSchema(
    'type Query { a: Int } type Subscription { update: Update } type Update { all: Int, own: Int }',
  );
  const subject = {};
  let executions = 0;
  const read = async (document, reader) => {
    const update = { subject, personal: false, all: () => ++executions, own: () => ((update.personal = true), reader) };
    update.update = async () => update;
    const feed = (async function* () {
      yield update;
    })();
    const results = await subscribeShared({ schema, document, rootValue: { update: () => feed }, contextValue: {} });
    return (await results.next()).value.data.update;
  };
  const both = (document) => Promise.all([read(document, 1), read(document, 2)]);
  expect(await both(parse('subscription { update { all } }'))).toEqual([{ all: 1 }, { all: 1 }]);
  expect(await both(parse('subscription { update { own } }'))).toEqual([{ own: 1 }, { own: 2 }]);
});
