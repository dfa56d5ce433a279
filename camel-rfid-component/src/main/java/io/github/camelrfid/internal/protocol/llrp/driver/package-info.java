/** The state of one LLRP reader: its setup after a connect, the inventory that it runs, and access to tags. */
@NullMarked
package io.github.camelrfid.internal.protocol.llrp.driver;

import org.jspecify.annotations.NullMarked;
