/** The commands {@code serve} and {@code replay}. */
@NullMarked
package io.github.camelrfid.cli.command.serve;

import org.jspecify.annotations.NullMarked;
