/** The two ways in: with a token, or with an invitation. */
import type { ReactNode } from 'react';
import { openProject, signIn, token } from '../api/address';
import { post, Refusal } from '../api/connection';
import { graphql } from '../api/graphql';
import { useState } from 'react';
import { Form, type Values } from '../ui/form';
import { Input } from '../ui/inputs';
import { Problem } from '../ui/states';

const Accept = graphql(`
  mutation Accept($input: AcceptInvitationInput!) {
    acceptInvitation(input: $input) {
      projectId
      secret
    }
  }
`);

const CheckToken = graphql(`
  query CheckToken {
    me {
      id
    }
  }
`);

function Entrance({ title, children }: { readonly title: string; readonly children: ReactNode }) {
  return (
    <main className="centred">
      <div className="card">
        <header>
          <img src="icon.svg" alt="" width={28} />
          <h1>{title}</h1>
        </header>
        {children}
      </div>
    </main>
  );
}

export function SignIn({ rejected }: { readonly rejected?: boolean }) {
  const submit = async (values: Values) => {
    const text = values.text('token').trim();
    const secret = new URLSearchParams(text.split('#')[1]).get('token') ?? text;
    await post(CheckToken, {}, secret);
    signIn(secret);
  };
  return (
    <Entrance title="Sign in to Slackline">
      <Form action="Sign in" onSubmit={submit}>
        <Problem error={rejected && 'Your sign-in has expired or was revoked.'} />
        <Input
          label="Token or sign-in link"
          name="token"
          type="password"
          required
          autoFocus
          hint="The server prints one when it is first started. To join someone’s project, ask them for an invitation."
        />
      </Form>
    </Entrance>
  );
}

export function AcceptInvitation({ invitation }: { readonly invitation: string }) {
  const [known, setKnown] = useState(token.get());
  const submit = async (values: Values) => {
    try {
      const input = { secret: invitation, name: known ? undefined : values.text('name') };
      const { secret, projectId } = (await post(Accept, { input }, known)).acceptInvitation;
      if (secret) signIn(secret);
      openProject(projectId, { replace: true });
    } catch (error) {
      if (!known || !(error instanceof Refusal) || error.code !== 'UNAUTHENTICATED') throw error;
      setKnown(null);
      throw new Error('Your earlier sign-in is no longer valid. Give a name to join afresh.', { cause: error });
    }
  };
  return (
    <Entrance title="You are invited to a project">
      <Form action="Join" onSubmit={submit}>
        {known ? (
          <p>You will join as the user who is signed in here.</p>
        ) : (
          <Input label="Your name" name="name" required autoFocus hint="The others see it beside your edits." />
        )}
      </Form>
    </Entrance>
  );
}
