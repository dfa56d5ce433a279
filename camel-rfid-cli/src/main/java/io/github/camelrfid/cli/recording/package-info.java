/** Records a reader's traffic in the format that the simulator replays. */
@NullMarked
package io.github.camelrfid.cli.recording;

import org.jspecify.annotations.NullMarked;
