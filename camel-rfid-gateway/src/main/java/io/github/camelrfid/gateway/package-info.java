/** The gateway that {@code rfid serve} runs. Its classes are not part of the API. */
@NullMarked
package io.github.camelrfid.gateway;

import org.jspecify.annotations.NullMarked;
