import { grouped } from "../../text.js";
import { opening } from "../text.js";
import type { ViewOf } from "./view.js";

export const count: ViewOf<"count"> = {
  text: (reply, options, { hasFeatureTree }) => [
    ...opening({}, options),
    `${hasFeatureTree ? "Products" : "Models, over the kept symbols"}: ${grouped(reply.count)}`,
  ],
};
