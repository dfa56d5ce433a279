/** Standard output and error, terminal detection, output formatting and shutdown. */
@NullMarked
package io.github.camelrfid.cli.console;

import org.jspecify.annotations.NullMarked;
