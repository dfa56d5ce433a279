package io.github.camelrfid.internal.spool.storage;

import java.nio.file.Path;

/**
 * Where a spool lies.
 *
 * @param maxBytes it takes no more events once they fill so much
 */
public record SpoolSpec(Path directory, long maxBytes) {}
