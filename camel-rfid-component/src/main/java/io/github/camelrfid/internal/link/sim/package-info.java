/**
 * The transport {@code sim}, which connects to a simulated reader in the same JVM. The simulator is an optional
 * dependency.
 */
@NullMarked
package io.github.camelrfid.internal.link.sim;

import org.jspecify.annotations.NullMarked;
