/** Runs the Camel context, routes and producers that the commands use. */
@NullMarked
package io.github.camelrfid.cli.camel;

import org.jspecify.annotations.NullMarked;
