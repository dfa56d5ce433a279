/** Example: gives blank tags an EPC and a password, locks them, and verifies the lock. */
@NullMarked
package io.github.camelrfid.examples.commissioning;

import org.jspecify.annotations.NullMarked;
