import { Component, type ReactNode, Suspense } from "react";
import { Button } from "../ui/button.tsx";
import { Loading } from "../ui/loading.tsx";
import { Notice } from "../ui/notice.tsx";

/** Covers a page while its code loads, and if that fails: offline, or in a tab left open across a release. */
export class PageBoundary extends Component<{ fallback?: ReactNode; children: ReactNode }, { failed: boolean }> {
  override state = { failed: false };

  static getDerivedStateFromError(): { failed: boolean } {
    return { failed: true };
  }

  override render(): ReactNode {
    if (!this.state.failed)
      return <Suspense fallback={this.props.fallback ?? <Loading />}>{this.props.children}</Suspense>;
    return (
      <Notice
        tone="danger"
        title="This page could not be shown"
        actions={<Button onClick={() => location.reload()}>Reload</Button>}
      >
        Check your connection, and reload it.
      </Notice>
    );
  }
}
