import { LongList } from '../ui/long-list';
import { Sentence } from '../ui/sentence';
import { useWorkspace } from '../workspace/context';

interface Reason {
  readonly activityId: string;
  readonly sentence: string;
}

/** Sentences about activities, each of which leads to its activity. */
export function ReasonList({
  reasons,
  first = 4,
  chain,
}: {
  readonly reasons: readonly Reason[];
  readonly first?: number;
  readonly chain?: boolean;
}) {
  const { select } = useWorkspace();
  return (
    <LongList items={reasons} first={first} className={chain ? 'reasons chain' : 'reasons'}>
      {({ activityId, sentence }) => (
        <button type="button" onClick={() => select(activityId)}>
          <Sentence text={sentence} />
        </button>
      )}
    </LongList>
  );
}

/** An answer that rests on a conflict. Its sentence goes on to quote the members, which a list shows better. */
export function Verdict({
  sentence,
  conflict,
}: {
  readonly sentence: string;
  readonly conflict: { readonly sentences: readonly string[] } | null;
}) {
  const members = conflict?.sentences ?? [];
  const end = Math.min(
    ...members
      .slice(0, 20)
      .map((member) => sentence.indexOf(member))
      .filter((at) => at > 0),
  );
  return (
    <>
      <p>{sentence.slice(0, end)}</p>
      <LongList items={members} first={4} className="reasons">
        {(member) => (
          <p>
            <Sentence text={member} />
          </p>
        )}
      </LongList>
    </>
  );
}
