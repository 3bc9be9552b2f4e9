import { GraphQLDateTimeISO } from 'graphql-scalars';
import { Ctx, ID, Int, Resolver } from 'type-graphql';
import { type Acceptance, type Role, ServiceError } from '../../service/index.js';
import type { Context, UserContext } from '../context.js';
import { allow, arg, field, heavy, input, inputType, mutation, objectType, optional, query, reads } from '../fields.js';
import { InProject } from '../inputs/edit-options.js';
import { given } from '../inputs/plain.js';
import { RemovalPayload } from '../types/payloads.js';
import { InvitationView, MemberView, RoleEnum, UserView } from '../types/people.js';

@inputType('RemoveMemberInput', 'The input of `removeMember`.')
class RemoveMemberInput extends InProject {
  @field(() => ID, 'The user.') userId!: string;
}

@inputType('SetRoleInput', 'The input of `setRole`.')
class SetRoleInput extends RemoveMemberInput {
  @field(() => RoleEnum, 'Their new role.') role!: Role;
}

@inputType('CreateInvitationInput', 'The input of `createInvitation`.')
class CreateInvitationInput extends InProject {
  @field(() => RoleEnum, 'The role that it gives.') role!: Role;
  @optional(() => GraphQLDateTimeISO, 'Default: in a week.') expiresAt?: Date;
  @optional(() => Int, 'How many people may use it. Default: any number.') uses?: number;
}

@objectType('InvitationPayload', 'A new invitation.')
class InvitationPayload {
  @field(() => InvitationView, 'What is stored of it.') invitation!: InvitationView;
  @field(
    () => String,
    'For `acceptInvitation`, or for a link to the page: `/#invitation=` + this. It is shown this once.',
  )
  secret!: string;
}

@inputType('RevokeInvitationInput', 'The input of `revokeInvitation`.')
class RevokeInvitationInput extends InProject {
  @field(() => ID, 'The invitation’s id, not its secret.') invitationId!: string;
}

@inputType('AcceptInvitationInput', 'The input of `acceptInvitation`.')
class AcceptInvitationInput {
  @field(() => String, 'The invitation’s secret.') secret!: string;
  @optional(() => String, 'Needed without a token: the name of the user to be made.') name?: string | null;
}

@objectType('AcceptInvitationPayload', 'A membership that an invitation gave.')
class AcceptInvitationPayload implements Acceptance {
  @field(() => ID, 'The project.') projectId!: string;
  @field(() => UserView, 'Who joined.') user!: UserView;
  @field(() => RoleEnum, 'Their role, which is never lower than it was.') role!: Role;
  @optional(() => String, 'A new user’s token. It is shown this once.') secret?: string;
}

@Resolver()
export class SharingResolver {
  @allow('OWNER')
  @reads
  @query(() => [InvitationView], 'A project’s invitations that can still be used.')
  invitations(@Ctx() { service }: UserContext, @arg('projectId', () => ID, 'The project.') projectId: string) {
    return service.sharing.invitations(projectId);
  }

  @allow('OWNER')
  @reads
  @mutation(() => MemberView, 'Adds a member, or changes a role. LAST_OWNER if no owner would be left.')
  setRole(@Ctx() { service }: UserContext, @input(() => SetRoleInput) { projectId, userId, role }: SetRoleInput) {
    return service.sharing.setRole(projectId, userId, role);
  }

  @allow('OWNER')
  @reads
  @mutation(
    () => RemovalPayload,
    'Takes away a role, and ends its subscriptions. LAST_OWNER if no owner would be left.',
  )
  async removeMember(@Ctx() { service }: UserContext, @input(() => RemoveMemberInput) member: RemoveMemberInput) {
    await service.sharing.removeMember(member.projectId, member.userId);
    return { id: member.userId };
  }

  @allow('OWNER')
  @reads
  @mutation(() => InvitationPayload, 'Makes an invitation to a project.')
  createInvitation(
    @Ctx() { service, actor }: UserContext,
    @input(() => CreateInvitationInput) { projectId, role, ...limits }: CreateInvitationInput,
  ) {
    return service.sharing.invite(actor, projectId, { role, ...given(limits) });
  }

  @allow('OWNER')
  @reads
  @mutation(() => RemovalPayload, 'Ends an invitation. Those who have used it stay.')
  async revokeInvitation(
    @Ctx() { service }: UserContext,
    @input(() => RevokeInvitationInput) { projectId, invitationId }: RevokeInvitationInput,
  ) {
    await service.sharing.revokeInvitation(projectId, invitationId);
    return { id: invitationId };
  }

  @allow('ANYONE')
  @heavy
  @mutation(
    () => AcceptInvitationPayload,
    'Joins a project. The secret is the credential, so this alone needs no token.',
  )
  async acceptInvitation(
    @Ctx() { service, actor }: Context,
    @input(() => AcceptInvitationInput) { secret, name }: AcceptInvitationInput,
  ) {
    if (actor) return service.sharing.accept(secret, { user: actor });
    if (name == null)
      throw new ServiceError('UNAUTHENTICATED', 'Give a name to join as a new user, or show your token.');
    return service.sharing.accept(secret, { name });
  }
}
