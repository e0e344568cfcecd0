import { type ReactNode, useId, useLayoutEffect, useRef } from "react";
import type { SaveBarElement } from "../../installs/embedded/app-bridge.ts";

interface AdminSaveBarProps {
  isShown: boolean;
  canSave: boolean;
  isBusy: boolean;
  onDiscard(): void;
}

/** Shopify's own bar, above the frame. While it is up, the admin lets nobody leave. Its Save submits the form around it. */
export function AdminSaveBar({ isShown, canSave, isBusy, onDiscard }: AdminSaveBarProps): ReactNode {
  const bar = useRef<SaveBarElement>(null);
  // A layout effect ends while the element is still in the page. A bar that is hidden any later stays up for good.
  useLayoutEffect(() => {
    const element = bar.current;
    if (!isShown) return;
    void element?.show();
    return () => void element?.hide();
  }, [isShown]);

  const primary = { variant: "primary", loading: isBusy ? "" : undefined };
  return (
    <ui-save-bar id={useId()} ref={bar}>
      <button type="submit" {...primary} disabled={!canSave || isBusy} />
      <button type="button" disabled={isBusy} onClick={onDiscard} />
    </ui-save-bar>
  );
}
