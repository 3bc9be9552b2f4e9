import { useRef } from 'react';
import { graphql } from '../api/graphql';
import { useConnection } from '../api/session';
import { notify, notifyRefusal } from '../ui/notices';
import { useWorkspace } from './context';

const LatestEdits = graphql(`
  query LatestEdits($projectId: ID!) {
    project(id: $projectId) {
      history(first: 200) {
        nodes {
          number
          undoes
          author {
            id
          }
        }
      }
    }
  }
`);

/** Takes back the user's own latest edit that still stands. Other people's are undone from the history. */
export function useUndo(): () => void {
  const { projectId, userId, outbox } = useWorkspace();
  const connection = useConnection();
  const turns = useRef(Promise.resolve());

  const undo = async () => {
    await outbox.emptied();
    const { project } = await connection.request(LatestEdits, { projectId });
    const undone = new Set<number>();
    for (const { number, undoes, author } of project.history.nodes) {
      if (undone.has(number)) continue;
      if (undoes !== null) {
        undone.add(undoes);
      } else if (author.id === userId && number > 1) {
        await outbox.send({ undo: number });
        return notify(`Revision ${number} was undone`);
      }
    }
    notify('You have no recent edit to undo');
  };
  return () => void (turns.current = turns.current.then(undo).catch(notifyRefusal));
}
