/**
 * Validates an endpoint's URI and options, and turns them into the specs from which consumers and producers are
 * created. Each {@code ...Options} record holds a group of option values as the user configured them. An invalid value
 * causes an {@code IllegalArgumentException} that names the option and what is allowed.
 */
@NullMarked
package io.github.camelrfid.internal.options;

import org.jspecify.annotations.NullMarked;
