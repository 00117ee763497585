import { Component, type ReactNode } from 'react';
import { Failure } from '../parts/states';

interface State {
  error: unknown;
}

/** A screen that fails to draw says so, and leaves the rest of the window working. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = { error: null };

  static getDerivedStateFromError(error: unknown): State {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    return error ? <Failure error={error} onRetry={() => this.setState({ error: null })} /> : this.props.children;
  }
}
