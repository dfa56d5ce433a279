/** The component and the endpoint of {@code rfid-spool}. Routes use them only through URIs, so the classes are not API. */
@NullMarked
package io.github.camelrfid.internal.backlog;

import org.jspecify.annotations.NullMarked;
