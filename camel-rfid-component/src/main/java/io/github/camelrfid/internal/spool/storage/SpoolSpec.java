package io.github.camelrfid.internal.spool.storage;

import java.nio.file.Path;

/**
 * The validated spool options of a consumer.
 *
 * @param maxBytes the size at which the spool stops accepting events
 */
public record SpoolSpec(Path directory, long maxBytes) {}
