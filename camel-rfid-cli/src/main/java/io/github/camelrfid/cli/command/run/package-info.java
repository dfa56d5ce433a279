/** {@code rfid run}: runs Camel routes from YAML files. */
@NullMarked
package io.github.camelrfid.cli.command.run;

import org.jspecify.annotations.NullMarked;
