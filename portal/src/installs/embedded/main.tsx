import { renderApp } from "../../app/render-app.tsx";
import { caller } from "../../backend/host.ts";
import stylesheet from "../../styles/index.css?url";
import { ownAddress } from "./address.ts";
import { idToken } from "./app-bridge.ts";
import { EmbeddedApp } from "./embedded-app.tsx";
import { OutsideAdmin } from "./outside-admin.tsx";

caller.token = idToken;
history.replaceState(null, "", ownAddress(location));
renderApp(
  <>
    <link rel="stylesheet" href={stylesheet} precedence="default" />
    {window.parent === window ? <OutsideAdmin /> : <EmbeddedApp />}
  </>,
);
