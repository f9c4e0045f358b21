long step(long state, long round) { return (long)(state * 31ul + round); }
