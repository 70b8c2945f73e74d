// The limits on a recording. A browser holds all of one in memory while it plays.

export const MOST_SECONDS = 600;
export const MOST_BYTES = 500e6;
export const TOO_LONG = `it is longer than ${MOST_SECONDS / 60} minutes`;
