/** Loaded into the program, so that ids, dates and ages come out the same on every run. */
Date.now = () => Number(process.env.GIT_COMMITTER_DATE.split(' ')[0]) * 1000;
