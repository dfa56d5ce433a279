package io.github.camelrfid.internal.protocol.llrp.driver;

import io.github.camelrfid.event.TagRead;
import io.github.camelrfid.internal.protocol.llrp.report.AccessResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The results of an AccessSpec, which is a list of operations that the reader runs on one tag.
 *
 * @param tag the tag that the operations ran on. It is null only if there are no results
 * @param results one for each operation, up to the first that failed. The list is empty if the reader did not find the
 *     tag
 */
public record TagAccessOutcome(@Nullable TagRead tag, List<AccessResult> results) {}
