/** Set by the build: whether this is measurand.html. */
declare const IS_SINGLE_FILE: boolean;
