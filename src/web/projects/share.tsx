import { X } from 'lucide-react';
import { useState } from 'react';
import { linkTo } from '../api/address';
import { graphql, type Role } from '../api/graphql';
import { useAsk, useConnection } from '../api/session';
import { Avatar } from '../ui/avatar';
import { Button, IconButton } from '../ui/buttons';
import { CopyField } from '../ui/copy-field';
import { Dialog } from '../ui/dialog';
import { Select } from '../ui/inputs';
import { Awaiting, Problem } from '../ui/states';
import { When } from '../ui/when';
import { useWorkspace } from '../workspace/context';

const ROLES: Record<Role, string> = { VIEWER: 'Viewer', EDITOR: 'Editor', OWNER: 'Owner' };

const Sharing = graphql(`
  query Sharing($projectId: ID!) {
    project(id: $projectId) {
      members {
        role
        user {
          id
          name
        }
      }
    }
    invitations(projectId: $projectId) {
      id
      role
      expiresAt
    }
  }
`);

const Invite = graphql(`
  mutation Invite($input: CreateInvitationInput!) {
    createInvitation(input: $input) {
      secret
      invitation {
        id
      }
    }
  }
`);

const Revoke = graphql(`
  mutation Revoke($input: RevokeInvitationInput!) {
    revokeInvitation(input: $input) {
      id
    }
  }
`);

const SetRole = graphql(`
  mutation SetRole($input: SetRoleInput!) {
    setRole(input: $input) {
      role
    }
  }
`);

const RemoveMember = graphql(`
  mutation RemoveMember($input: RemoveMemberInput!) {
    removeMember(input: $input) {
      id
    }
  }
`);

export function ShareDialog() {
  const { projectId } = useWorkspace();
  const connection = useConnection();
  const query = useAsk(Sharing, { projectId });
  const [role, setRole] = useState<Role>('EDITOR');
  const [made, setMade] = useState<{ secret: string; invitation: { id: string } }>();
  const [error, setError] = useState<unknown>();

  const act = (request: Promise<unknown>) =>
    void request.then(() => setError(undefined), setError).then(() => query.refetch());
  const invite = async () =>
    setMade((await connection.request(Invite, { input: { projectId, role } })).createInvitation);
  const revoke = (invitationId: string) => {
    if (invitationId === made?.invitation.id) setMade(undefined);
    act(connection.request(Revoke, { input: { projectId, invitationId } }));
  };

  return (
    <Dialog title="Share">
      <div className="padded report">
        <div className="line">
          <Select
            label="Invite people as"
            options={Object.entries(ROLES)}
            value={role}
            onChange={({ target }) => setRole(target.value as Role)}
          />
          <Button look="primary" onClick={() => act(invite())}>
            Make a link
          </Button>
        </div>
        {made && (
          <>
            <CopyField label="Invitation link" value={linkTo({ invitation: made.secret })} />
            <small>Whoever has this link can join for a week. It is shown only this once.</small>
          </>
        )}
        <Problem error={error} />
        {!query.data ? (
          <Awaiting query={query} />
        ) : (
          <ul className="items people" aria-label="Members and open invitations">
            {query.data.project.members.map(({ user, role }) => (
              <li key={user.id}>
                <Avatar {...user} />
                <span className="grow">{user.name}</span>
                <select
                  aria-label={`Role of ${user.name}`}
                  value={role}
                  onChange={({ target }) =>
                    act(
                      connection.request(SetRole, {
                        input: { projectId, userId: user.id, role: target.value as Role },
                      }),
                    )
                  }
                >
                  {Object.entries(ROLES).map(([value, label]) => (
                    <option key={value} value={value}>
                      {label}
                    </option>
                  ))}
                </select>
                <IconButton
                  icon={X}
                  label={`Remove ${user.name}`}
                  onClick={() => act(connection.request(RemoveMember, { input: { projectId, userId: user.id } }))}
                />
              </li>
            ))}
            {query.data.invitations.map(({ id, role, expiresAt }) => (
              <li key={id}>
                <span className="grow muted">
                  A link for {ROLES[role].toLowerCase()}s, until <When at={expiresAt} />
                </span>
                <Button onClick={() => revoke(id)}>Revoke</Button>
              </li>
            ))}
          </ul>
        )}
      </div>
    </Dialog>
  );
}
