// No test may ask for something to be reached within a time, since machines differ.

/** Only ends a test that hangs. */
export const PATIENCE_SECONDS = 600;

/** For a search without a natural end: asks `holds` with ever longer time limits, and says whether it came to hold. */
export async function givenEnoughTime(holds) {
  for (let seconds = 0.25; seconds < PATIENCE_SECONDS; seconds *= 3) if (await holds(String(seconds))) return true;
  return false;
}
