import type { ProjectState } from '../live/project-feed';
import { Avatar } from '../ui/avatar';

const MOST_AVATARS = 5;

export function Present({ present }: Pick<ProjectState, 'present'>) {
  return (
    <div className="avatars" role="group" aria-label="Here now">
      {present.slice(0, MOST_AVATARS).map((user) => (
        <Avatar key={user.id} {...user} />
      ))}
      {present.length > MOST_AVATARS && (
        <span
          title={present
            .slice(MOST_AVATARS)
            .map(({ name }) => name)
            .join(', ')}
        >
          +{present.length - MOST_AVATARS}
        </span>
      )}
    </div>
  );
}
