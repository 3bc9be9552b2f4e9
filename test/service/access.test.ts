import { generateKeyPair, UnsecuredJWT } from 'jose';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openStore } from '../../src/store/open.js';
import { describeOnEitherDatabase } from '../support/databases.js';
import { localIssuer } from '../support/issuer.js';
import { projectOn, serviceOn } from '../support/services.js';

const outcome = (promise) => promise.then(() => 'ALLOWED').catch(({ code }) => code);

async function join(service, projectId, role) {
  const { user, secret, token } = await service.users.create({ name: role?.toLowerCase() ?? 'stranger' });
  if (role) await service.sharing.setRole(projectId, user.id, role);
  return { user, secret, token, actor: await service.access.authenticate(secret) };
}

describeOnEitherDatabase('access', (newDatabase) => {
  it("shows the administrator's token once, and lets the operator replace it", async () => {
    const database = newDatabase();
    const start = async (options, ...tokens) => {
      const { service } = await serviceOn(database, options);
      const outcomes = await Promise.all(tokens.map((token) => outcome(service.access.authenticate(token))));
      await service.close();
      return [service.generatedAdminToken, ...outcomes];
    };
    const [generated] = await start({});
    expect(await start({}, generated, undefined, 'guess')).toEqual([
      undefined,
      'ALLOWED',
      'UNAUTHENTICATED',
      'UNAUTHENTICATED',
    ]);
    expect(await start({ adminToken: 'chosen' }, generated, 'chosen')).toEqual([
      undefined,
      'UNAUTHENTICATED',
      'ALLOWED',
    ]);
    expect(await start({}, 'chosen')).toEqual([expect.stringMatching(/^slt_/), 'UNAUTHENTICATED']);
  });

  it('forgets what it granted as soon as a name, a role or a token changes', async () => {
    const { service, admin, id } = await projectOn(newDatabase());
    const { user, secret, token, actor } = await join(service, id, 'EDITOR');
    const mayEdit = () => outcome(service.access.require(actor, { projectId: id, role: 'EDITOR' }));
    const seen = [await mayEdit()];
    for (const role of ['VIEWER', 'EDITOR']) {
      await service.sharing.setRole(id, user.id, role);
      seen.push(await mayEdit());
    }
    await service.access.authenticate(secret);
    await service.users.rename(user.id, 'Foreman');
    seen.push((await service.access.authenticate(secret)).name, await mayEdit());
    await service.users.revokeToken(admin, token.id);
    seen.push(await mayEdit(), await outcome(service.access.authenticate(secret)));
    expect(seen.join(' ')).toBe('ALLOWED FORBIDDEN ALLOWED Foreman ALLOWED UNAUTHENTICATED UNAUTHENTICATED');
  });

  it('lets each role do what it may, and hides a project from strangers', async () => {
    const { service, admin, id } = await projectOn(newDatabase());
    const needs = [...['VIEWER', 'EDITOR', 'OWNER'].map((role) => ({ projectId: id, role })), 'ADMINISTRATOR', 'USER'];
    const row = async (actor) =>
      (await Promise.all(needs.map((need) => outcome(service.access.require(actor, need))))).join(' ');
    const rowOf = async (role) => row((await join(service, id, role)).actor);
    expect(await rowOf(undefined)).toBe('NOT_FOUND NOT_FOUND NOT_FOUND FORBIDDEN ALLOWED');
    expect(await rowOf('VIEWER')).toBe('ALLOWED FORBIDDEN FORBIDDEN FORBIDDEN ALLOWED');
    expect(await rowOf('EDITOR')).toBe('ALLOWED ALLOWED FORBIDDEN FORBIDDEN ALLOWED');
    expect(await rowOf('OWNER')).toBe('ALLOWED ALLOWED ALLOWED FORBIDDEN ALLOWED');
    expect(await row(admin)).toBe('ALLOWED ALLOWED ALLOWED ALLOWED ALLOWED');
    expect(await outcome(service.access.require(admin, { projectId: 'none', role: 'VIEWER' }))).toBe('NOT_FOUND');
  });

  it('tells a watcher, and no other, by the time that its access has been taken away', async () => {
    const { service, admin, id } = await projectOn(newDatabase());
    const ways = [
      ['UNAUTHENTICATED', ({ token }) => service.users.revokeToken(admin, token.id)],
      ['UNAUTHENTICATED', ({ user }) => service.users.disable(user.id)],
      ['FORBIDDEN', ({ user }) => service.sharing.setRole(id, user.id, 'VIEWER')],
      ['NOT_FOUND', ({ user }) => service.sharing.removeMember(id, user.id)],
      ['NOT_FOUND', () => service.projects.delete(id)],
    ];
    const need = { projectId: id, role: 'EDITOR' };
    const editors = await Promise.all(ways.map(() => join(service, id, 'EDITOR')));
    const lost = [];
    editors.forEach(({ actor }, index) => service.access.watch(actor, need, ({ code }) => lost.push([index, code])));
    for (const [index, [code, takeAway]] of ways.entries()) {
      await takeAway(editors[index]);
      expect(lost.splice(0)).toEqual([[index, code]]);
      expect(await outcome(service.access.require(editors[index].actor, need))).toBe(code);
    }
  });

  it('ends a token and its watches when it expires, and lets only its user or an administrator revoke it', async () => {
    const { service, id } = await projectOn(newDatabase());
    const [viewer, other] = [await join(service, id, 'VIEWER'), await join(service, id, 'OWNER')];
    expect(await outcome(service.users.revokeToken(other.user, viewer.token.id))).toBe('NOT_FOUND');
    const expiresAt = new Date(Date.now() + 3_600_000);
    const { secret } = await service.users.createToken(viewer.user.id, { label: 'laptop', expiresAt });
    const actor = await service.access.authenticate(secret);
    const lost = new Promise((resolve) => service.access.watch(actor, 'USER', resolve));
    expect(await service.users.tokens(viewer.user.id)).toMatchObject([
      { label: 'first token' },
      { label: 'laptop', expiresAt },
    ]);

    vi.setSystemTime(expiresAt);
    onTestFinished(() => vi.useRealTimers());
    expect(await outcome(service.access.authenticate(secret))).toBe('UNAUTHENTICATED');
    expect(await lost).toMatchObject({ code: 'UNAUTHENTICATED' });
  });

  it('leaves a project an owner, even when two step down at once', async () => {
    const { service, admin, id } = await projectOn(newDatabase());
    const { user } = await join(service, id, 'OWNER');
    const steps = [service.sharing.removeMember(id, admin.id), service.sharing.setRole(id, user.id, 'VIEWER')];
    expect((await Promise.all(steps.map(outcome))).sort()).toEqual(['ALLOWED', 'LAST_OWNER']);
    expect((await service.sharing.members(id)).filter(({ role }) => role === 'OWNER')).toHaveLength(1);
  });

  it('admits by invitation as many as it allows, and never lowers a role', async () => {
    const { service, admin, id } = await projectOn(newDatabase());
    const { secret } = await service.sharing.invite(admin, id, { role: 'EDITOR', uses: 2 });
    const [owner, viewer] = [await join(service, id, 'OWNER'), await join(service, id, 'VIEWER')];
    expect(await service.sharing.accept(secret, owner)).toMatchObject({ projectId: id, role: 'OWNER' });
    expect(await service.sharing.accept(secret, viewer)).toEqual({ projectId: id, user: viewer.user, role: 'EDITOR' });
    expect(await outcome(service.sharing.accept(secret, { name: ' ' }))).toBe('INVALID_INPUT');

    const race = await Promise.allSettled(
      ['Plumber', 'Tiler', 'Painter'].map((name) => service.sharing.accept(secret, { name })),
    );
    const admitted = race.flatMap(({ value }) => value ?? []);
    expect(admitted).toHaveLength(1);
    expect(await service.access.roleOf(await service.access.authenticate(admitted[0].secret), id)).toBe('EDITOR');
    expect(await service.sharing.invitations(id)).toEqual([]);
  });

  it('refuses an invitation that was revoked, has expired, or whose maker is an owner no more', async () => {
    const { service, admin, id } = await projectOn(newDatabase());
    const { user } = await join(service, id, 'OWNER');
    const invite = (by) => service.sharing.invite(by, id, { role: 'OWNER' });
    const accept = ({ secret }) => outcome(service.sharing.accept(secret, { name: 'Plumber' }));
    const [revoked, orphaned, expiring] = [await invite(admin), await invite(user), await invite(admin)];
    await service.sharing.revokeInvitation(id, revoked.invitation.id);
    await service.sharing.removeMember(id, user.id);
    expect([await accept(revoked), await accept(orphaned), await accept(expiring)]).toEqual([
      'NOT_FOUND',
      'NOT_FOUND',
      'ALLOWED',
    ]);
    vi.setSystemTime(expiring.invitation.expiresAt);
    onTestFinished(() => vi.useRealTimers());
    expect(await accept(expiring)).toBe('NOT_FOUND');
  });

  it('stores no secret', async () => {
    const database = newDatabase();
    const { service, admin, id } = await projectOn(database);
    const secrets = [await join(service, id), await service.sharing.invite(admin, id, { role: 'VIEWER' })];
    await service.close();
    const store = await openStore(database);
    const rows = await store.read(async (tables) => [
      ...(await tables.token.findMany()),
      ...(await tables.invitation.findMany()),
    ]);
    await store.close();
    expect(rows).toHaveLength(3);
    for (const secret of [service.generatedAdminToken, ...secrets.map((each) => each.secret)]) {
      expect(JSON.stringify(rows)).not.toContain(secret.slice(4));
    }
  });

  it("takes an issuer's JWTs as one user for each subject, and refuses every other", async () => {
    const { oidc, claims, sign, state } = await localIssuer();
    const { service } = await serviceOn(newDatabase(), { oidc });
    const enter = async (token) => service.access.authenticate(await token);
    state.up = false;
    expect(await outcome(enter(sign()))).toBe('UNAVAILABLE');
    state.up = true;

    const [actor, again, other] = await Promise.all([enter(sign()), enter(sign()), enter(sign({ sub: '18' }))]);
    expect(actor).toMatchObject({ id: again.id, name: 'Site manager', administrator: false });
    expect(other.id).not.toBe(actor.id);
    const bad = [
      sign({ aud: 'another' }),
      sign({ iss: 'another' }),
      sign({ exp: 1 }),
      sign({ exp: undefined }),
      sign({}, (await generateKeyPair('ES256')).privateKey),
      new UnsecuredJWT(claims).encode(),
      'a.b.c',
    ];
    expect(await Promise.all(bad.map((token) => outcome(enter(token))))).toEqual(bad.map(() => 'UNAUTHENTICATED'));

    await service.users.disable(actor.id);
    expect(await outcome(enter(sign()))).toBe('UNAUTHENTICATED');
    expect(await outcome(service.access.require(actor, 'USER'))).toBe('UNAUTHENTICATED');
  });
});
