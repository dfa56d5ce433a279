package io.github.camelrfid.internal.protocol.rrhf;

import io.github.camelrfid.error.TagNotFoundException;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.command.Plan;
import io.github.camelrfid.internal.reader.command.Terms;
import io.github.camelrfid.internal.reader.field.Form;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.internal.session.CommandChannel;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * An operation that first finds the tag that its arguments name.
 *
 * @param <T> the label, card or memory that it works on
 */
record OnTag<T>(Finder<T> finder, Operation<T> work) implements Operation<RrhfDriver> {
    /** Throws {@link TagNotFoundException} before any change is sent. */
    @FunctionalInterface
    interface Finder<T> {
        T find(Visit visit);
    }

    /** One run of an operation, with whether it may change its tag. */
    record Visit(RrhfDriver driver, CommandChannel channel, Values arguments, boolean changing) {}

    static <T> List<Operation<RrhfDriver>> each(Finder<T> finder, List<? extends Operation<T>> operations) {
        return operations.stream()
                .<Operation<RrhfDriver>>map(operation -> new OnTag<>(finder, operation))
                .toList();
    }

    @Override
    public String name() {
        return work.name();
    }

    @Override
    public Form form() {
        return work.form();
    }

    @Override
    public OperationInfo info() {
        OperationInfo info = work.info();
        List<String> results = Stream.concat(Stream.of(TagFields.TAG_ID.name()), info.results().stream())
                .distinct()
                .toList();
        return new OperationInfo(
                info.name(),
                info.description(),
                info.commands(),
                info.arguments(),
                results,
                info.harm(),
                info.examples());
    }

    @Override
    public Plan<RrhfDriver> plan(Values arguments, Terms terms) {
        Plan.Talk<T> plan = (Plan.Talk<T>) work.plan(arguments, terms);
        return new Plan.Talk<>(plan.harm(), (driver, channel) -> {
            Map<String, Object> result = new LinkedHashMap<>();
            arguments.find(TagFields.TAG_ID).ifPresent(id -> result.put(TagFields.TAG_ID.name(), id.toString()));
            T tag = finder.find(new Visit(driver, channel, arguments, plan.harm() != Harm.NONE));
            result.putAll(plan.dialogue().run(tag, channel));
            return result;
        });
    }
}
