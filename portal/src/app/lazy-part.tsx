import { type ComponentType, lazy, type ReactNode, useState } from "react";

export type LazyPart<Props = object> = ComponentType<Props> & { preload(): void };

/** As `lazy`, but its code can be asked for early. It then shows at once, where `lazy` would still suspend. */
export function lazyPart<Props extends object>(
  load: () => Promise<{ default: ComponentType<Props> }>,
): LazyPart<Props> {
  let Best: ComponentType<Props> = lazy(load);

  function Part(props: Props): ReactNode {
    // Changing it once it is shown would lose its state.
    const [Chosen] = useState(() => Best);
    return <Chosen {...props} />;
  }

  function preload(): void {
    load().then(
      (loaded) => {
        Best = loaded.default;
      },
      // A failure is for the boundary around the part to tell, if the part is ever shown.
      () => {},
    );
  }

  return Object.assign(Part, { preload });
}
