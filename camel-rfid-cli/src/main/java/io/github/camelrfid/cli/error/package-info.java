/** Exit statuses, error messages, and the masking of secrets in messages. */
@NullMarked
package io.github.camelrfid.cli.error;

import org.jspecify.annotations.NullMarked;
