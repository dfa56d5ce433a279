/** The SLF4J provider that prints log messages and publishes traced frames. */
@NullMarked
package io.github.camelrfid.cli.log;

import org.jspecify.annotations.NullMarked;
