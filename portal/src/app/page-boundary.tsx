import { Component, type ReactNode, Suspense, useEffect, useState } from "react";
import { TIME_LIMIT_MS } from "../backend/time-limit.ts";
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
    if (this.state.failed) return <ReloadNotice title="This page could not be shown" />;
    const { fallback = <Loading />, children } = this.props;
    return <Suspense fallback={<Waiting>{fallback}</Waiting>}>{children}</Suspense>;
  }
}

/** The page is still shown if its code comes in the end. */
function Waiting({ children }: { children: ReactNode }): ReactNode {
  const [isLate, setLate] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLate(true), TIME_LIMIT_MS);
    return () => clearTimeout(timer);
  }, []);
  return isLate ? <ReloadNotice title="This page is taking too long to load" /> : children;
}

function ReloadNotice({ title }: { title: string }): ReactNode {
  return (
    <Notice tone="danger" title={title} actions={<Button onClick={() => location.reload()}>Reload</Button>}>
      Check your connection, and reload it.
    </Notice>
  );
}
