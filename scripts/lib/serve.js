// Serves dist/ on the given port, or on a free one where that is taken.
import { serve } from "./server.js";

const { url } = await serve({ root: "dist", port: Number(process.argv[2]) }).catch(() => serve({ root: "dist" }));
console.log(`Shortlist is at ${url}`);
