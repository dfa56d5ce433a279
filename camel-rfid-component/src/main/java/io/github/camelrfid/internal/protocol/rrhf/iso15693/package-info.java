/**
 * The {@code rrhf} operations on ISO 15693 tags, including the extensions of NXP ICODE and TI Tag-it chips. Operation
 * names call these tags labels.
 */
@NullMarked
package io.github.camelrfid.internal.protocol.rrhf.iso15693;

import org.jspecify.annotations.NullMarked;
