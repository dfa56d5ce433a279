/**
 * Carries a device's bytes over sockets, pseudo-terminals and buses.
 * Uses hosts and attachments, and JNA for pseudo-terminals alone; knows no family.
 */
@NullMarked
package io.github.camelrfid.simulator.internal.link;

import org.jspecify.annotations.NullMarked;
