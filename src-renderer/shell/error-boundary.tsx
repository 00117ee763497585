import { Component, type ReactNode } from 'react';
import { Failure } from '../parts/states';

interface State {
  error: unknown;
  place?: string;
}

/** A screen that fails to draw says so, and leaves the rest of the window working. */
export class ErrorBoundary extends Component<{ place: string; children: ReactNode }, State> {
  override state: State = { error: null };

  static getDerivedStateFromError(error: unknown): State {
    return { error };
  }

  /** Going to another screen is a fresh start. */
  static getDerivedStateFromProps({ place }: { place: string }, state: State): State {
    return place === state.place ? state : { error: null, place };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} onRetry={() => this.setState({ error: null })} /> : this.props.children;
  }
}
