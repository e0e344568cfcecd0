import { Menu } from "@base-ui/react/menu";
import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "./button.tsx";

interface ActionMenuProps {
  /** What the actions are about, to tell one row's button from the next for a screen reader. */
  subject: string;
  actions: { label: string; onSelect(): void }[];
}

/** A row's actions: a button for one, and a menu for several. */
export function ActionMenu({ subject, actions }: ActionMenuProps): ReactNode {
  const [first, second] = actions;
  if (!first) return null;
  if (!second) {
    return (
      <Button aria-label={`${first.label}: ${subject}`} onClick={first.onSelect}>
        {first.label}
      </Button>
    );
  }
  return (
    <Menu.Root>
      <Menu.Trigger className="button" aria-label={`Manage: ${subject}`}>
        Manage <ChevronDown />
      </Menu.Trigger>
      <Menu.Portal>
        <Menu.Positioner sideOffset={4} align="end" className="picker-positioner">
          <Menu.Popup className="picker-popup menu">
            {actions.map(({ label, onSelect }) => (
              <Menu.Item key={label} className="picker-item" onClick={onSelect}>
                {label}
              </Menu.Item>
            ))}
          </Menu.Popup>
        </Menu.Positioner>
      </Menu.Portal>
    </Menu.Root>
  );
}
