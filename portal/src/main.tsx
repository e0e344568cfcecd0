import { renderApp } from "./app/render-app.tsx";
import { Routes } from "./app/routes.tsx";
import { accessToken, recheckSession } from "./backend/auth.ts";
import { caller } from "./backend/host.ts";

caller.token = accessToken;
caller.onFailure = recheckSession;
renderApp(<Routes />);
