/** Example: opens a door with a relay pulse when a known HF card is presented. */
@NullMarked
package io.github.camelrfid.examples.accesscontrol;

import org.jspecify.annotations.NullMarked;
