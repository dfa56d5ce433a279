/**
 * The rfid command: a thin shell over rfid: endpoints. Its API is the command line; no type here is for other code.
 * Uses the component, the simulator, Camel Main and picocli.
 */
@NullMarked
package io.github.camelrfid.cli;

import org.jspecify.annotations.NullMarked;
