/** The ways to the implicates that a question may ask for. */
export const ROUTES = ["auto", "index", "diagram", "resolution", "search"] as const;

export type Route = (typeof ROUTES)[number];

/** The route that an answer came by. */
export type TakenRoute = Exclude<Route, "auto">;
