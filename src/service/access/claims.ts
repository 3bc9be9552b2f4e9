/** Whether the database, as it is now, allows someone what they ask for. */
import type { Tables } from '../../store/store.js';
import { noSuchProject, ServiceError } from '../errors.js';
import { type Actor, type Requirement, type Role, ROLES, type User } from '../interface/access.js';
import { ADMINISTRATOR } from './administrator.js';

export interface Claim {
  readonly actor: Actor;
  readonly requirement: Requirement;
}

export function outranks(role: Role, other: Role): boolean {
  return ROLES.indexOf(role) > ROLES.indexOf(other);
}

export function hasExpired({ expiresAt }: Actor): boolean {
  return expiresAt !== undefined && expiresAt.getTime() <= Date.now();
}

export function badToken(): ServiceError {
  return new ServiceError('UNAUTHENTICATED', 'the token is unknown, revoked or expired; ask for a new one');
}

/** For each claim, why it is refused, if it is. The number of queries does not depend on the number of claims. */
export async function judge(tables: Tables, claims: readonly Claim[]): Promise<(ServiceError | undefined)[]> {
  const actors = claims.map(({ actor }) => actor);
  const tokens = await existing(
    actors.flatMap(({ tokenId }) => tokenId ?? []),
    (id) => tables.token.findMany({ where: { id }, select: { id: true } }),
  );
  // Disabling a user deletes the tokens, so only those who came without a stored one need looking up.
  const users = await existing(
    actors.filter(({ id, tokenId }) => tokenId === undefined && id !== ADMINISTRATOR).map(({ id }) => id),
    (id) => tables.user.findMany({ where: { id, disabled: false }, select: { id: true } }),
  );
  const roleOf = await readRoles(
    tables,
    claims.flatMap(({ actor, requirement }) =>
      typeof requirement === 'string' ? [] : [{ user: actor, ...requirement }],
    ),
  );

  return claims.map(({ actor, requirement }) => {
    const known =
      actor.tokenId === undefined ? actor.id === ADMINISTRATOR || users.has(actor.id) : tokens.has(actor.tokenId);
    if (!known || hasExpired(actor)) return badToken();
    if (requirement === 'USER') return undefined;
    if (requirement === 'ADMINISTRATOR') {
      return actor.administrator ? undefined : new ServiceError('FORBIDDEN', 'only an administrator may do this');
    }
    const role = roleOf(actor, requirement.projectId);
    if (!role) return noSuchProject(requirement.projectId);
    if (!outranks(requirement.role, role)) return undefined;
    return new ServiceError('FORBIDDEN', `this needs the role ${requirement.role}, and yours is ${role}; ask an owner`);
  });
}

export async function readRoles(
  tables: Tables,
  pairs: readonly { user: User; projectId: string }[],
): Promise<(user: User, projectId: string) => Role | undefined> {
  const projects = await existing(
    pairs.filter(({ user }) => user.administrator).map(({ projectId }) => projectId),
    (id) => tables.project.findMany({ where: { id }, select: { id: true } }),
  );
  const roles = new Map<string, Role>();
  const others = pairs.filter(({ user }) => !user.administrator);
  for (const chunk of chunks(others)) {
    const userId = { in: chunk.map(({ user }) => user.id) };
    const rows = await tables.member.findMany({
      where: { userId, projectId: { in: chunk.map((pair) => pair.projectId) } },
    });
    for (const row of rows) roles.set(`${row.userId} ${row.projectId}`, row.role as Role);
  }
  return (user, projectId) => {
    if (user.administrator) return projects.has(projectId) ? 'OWNER' : undefined;
    return roles.get(`${user.id} ${projectId}`);
  };
}

async function existing(
  ids: string[],
  find: (id: { in: string[] }) => Promise<{ id: string }[]>,
): Promise<Set<string>> {
  const found = new Set<string>();
  for (const chunk of chunks([...new Set(ids)])) for (const { id } of await find({ in: chunk })) found.add(id);
  return found;
}

/** Prisma allows SQLite 999 parameters in a statement. */
function* chunks<T>(items: readonly T[]): Generator<T[]> {
  const size = 400;
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
