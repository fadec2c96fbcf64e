import type { Count } from "../../questions/count.js";
import type { OptionsOf } from "../../questions/index.js";
import { grouped } from "../../text.js";
import { opening } from "../text.js";
import type { View } from "./view.js";

export const count: View<OptionsOf<"count">, Count> = {
  text: (reply, options, { hasFeatureTree }) => [
    ...opening({}, options),
    `${hasFeatureTree ? "Products" : "Models, over the kept symbols"}: ${grouped(reply.count)}`,
  ],
};
