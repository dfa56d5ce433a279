/** Example: writes tag reads to JSON Lines and CSV files. */
@NullMarked
package io.github.camelrfid.examples.file;

import org.jspecify.annotations.NullMarked;
