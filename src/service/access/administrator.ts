import { type Context, isDuplicate } from '../context.js';
import type { User } from '../interface/access.js';
import { toUser } from '../views.js';
import { newSecret } from './secrets.js';

/** The id of the built-in administrator, and of the token that is generated for it. */
export const ADMINISTRATOR = 'administrator';

/** The row that counts the changes which may have taken someone's access away. */
export const ACCESS_COUNTER = { name: 'access' };

/**
 * Sees to it that the administrator exists and has a token. One that the operator sets revokes the generated one, so
 * to start once with it and once without is how a lost token is replaced.
 */
export async function ensureAdministrator(
  context: Context,
  tokenIsSet: boolean,
): Promise<{ user: User; generatedToken?: string }> {
  const id = ADMINISTRATOR;
  try {
    return await context.store.write(async (tables) => {
      let user = await tables.user.findUnique({ where: { id } });
      if (!user) {
        user = await tables.user.create({ data: { id, name: 'Administrator', administrator: true } });
        await tables.counter.create({ data: { ...ACCESS_COUNTER, value: 0 } });
      }
      const generated = await tables.token.findUnique({ where: { id } });
      if (generated && tokenIsSet) {
        await tables.token.deleteMany({ where: { id } });
        await tables.counter.update({ where: ACCESS_COUNTER, data: { value: { increment: 1 } } });
      }
      if (generated || tokenIsSet) return { user: toUser(user) };
      const { secret, hash } = newSecret('slt');
      await tables.token.create({ data: { id, userId: id, label: 'generated at start-up', hash } });
      return { user: toUser(user), generatedToken: secret };
    });
  } catch (error) {
    // Another server started at the same moment, and was first.
    if (isDuplicate(error)) return ensureAdministrator(context, tokenIsSet);
    throw error;
  }
}
