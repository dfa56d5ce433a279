/**
 * An example: reads into JSON Lines and CSV files.
 * Uses Camel Main and the component's public API.
 */
@NullMarked
package io.github.camelrfid.examples.file;

import org.jspecify.annotations.NullMarked;
