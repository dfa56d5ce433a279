/** Generates files for the packages. This code runs only during the build. */
@NullMarked
package io.github.camelrfid.distribution;

import org.jspecify.annotations.NullMarked;
