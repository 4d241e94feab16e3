/** An hourly limit of at most this many calls is an anonymous caller's, who must read less and less often. */
export const SMALL_QUOTA = 100;
