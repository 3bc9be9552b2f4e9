/** What stands in for content that is missing, still loading, or refused. */
import { Component, type ReactNode } from 'react';
import { Button } from './buttons';
import { messageOf } from './notices';

export function Blank({ title, children }: { readonly title: string; readonly children?: ReactNode }) {
  return (
    <div className="blank">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Loading({ children = 'Loading…' }: { readonly children?: string }) {
  return (
    <p className="loading" role="status">
      <span className="spinner" />
      {children}
    </p>
  );
}

export function Problem({ error }: { readonly error: unknown }) {
  return error ? (
    <p className="problem" role="alert">
      {messageOf(error)}
    </p>
  ) : null;
}

/** For a query that has no answer yet. */
export function Awaiting({ query }: { readonly query: { readonly error: unknown } }) {
  return query.error ? <Problem error={query.error} /> : <Loading />;
}

export class FaultBoundary extends Component<{ readonly children: ReactNode }, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError = (error: unknown) => ({ error });

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Blank title="The page has failed">
        <Problem error={this.state.error} />
        <p>Your edits are safe: any that are still unsent go out after a reload.</p>
        <Button onClick={() => location.reload()}>Reload</Button>
      </Blank>
    );
  }
}
