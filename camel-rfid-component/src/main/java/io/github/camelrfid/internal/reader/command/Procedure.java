package io.github.camelrfid.internal.reader.command;

import static java.util.Objects.requireNonNull;

import io.github.camelrfid.internal.reader.field.Field;
import io.github.camelrfid.internal.reader.field.Form;
import io.github.camelrfid.internal.reader.field.Values;
import io.github.camelrfid.operation.Harm;
import io.github.camelrfid.operation.OperationInfo;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An operation of several commands, or of none, written as plain code. It is put together once, by the methods that
 * return it.
 *
 * @param <D> the driver
 */
public final class Procedure<D> implements Operation<D> {
    private final Entry entry;
    private final List<Integer> codes = new ArrayList<>();
    private Form form = new Form(List.of());
    private List<String> results = List.of();
    private Optional<String> binaryArgument = Optional.empty();
    private Predicate<Values> irreversible = arguments -> false;
    private @Nullable BiFunction<Values, Terms, Plan<D>> planner;

    public Procedure(String name, Harm harm, String description) {
        this.entry = new Entry(name, harm, description);
    }

    /** The codes of the reader's commands behind it. */
    public Procedure<D> sends(int... commands) {
        Arrays.stream(commands).forEach(codes::add);
        return this;
    }

    public Procedure<D> takes(Field<?>... arguments) {
        return takes(List.of(arguments));
    }

    public Procedure<D> takes(List<Field<?>> arguments) {
        form = new Form(arguments);
        return this;
    }

    /** A binary body stands for this argument. */
    public Procedure<D> binaryBodyIs(Field<byte[]> argument) {
        binaryArgument = Optional.of(argument.name());
        return this;
    }

    public Procedure<D> returns(String... names) {
        results = List.of(names);
        return this;
    }

    /** Arguments that run as they are: JSON, with single quotes for double ones. One with none has {@code {}}. */
    public Procedure<D> example(String json) {
        entry.example(json);
        return this;
    }

    public Procedure<D> irreversibleWhen(Predicate<Values> condition) {
        irreversible = condition;
        return this;
    }

    /** The planner checks the arguments, throwing {@link IllegalArgumentException}, and gives the work to do. */
    public Procedure<D> plans(BiFunction<Values, Terms, Dialogue<D>> work) {
        planner = (arguments, terms) -> new Plan.Talk<>(
                irreversible.test(arguments) ? Harm.IRREVERSIBLE : entry.harm, work.apply(arguments, terms));
        return this;
    }

    /** For one that has no arguments to check. */
    public Procedure<D> does(Dialogue<D> work) {
        return plans((arguments, terms) -> work);
    }

    /** For one that needs no reader. */
    public Procedure<D> answers(BiFunction<Values, Terms, Map<String, Object>> result) {
        planner = (arguments, terms) -> new Plan.Answer<>(() -> result.apply(arguments, terms));
        return this;
    }

    @Override
    public String name() {
        return entry.name;
    }

    @Override
    public Form form() {
        return form;
    }

    @Override
    public Optional<String> binaryArgument() {
        return binaryArgument;
    }

    @Override
    public OperationInfo info() {
        return entry.info(codes, form, results);
    }

    @Override
    public Plan<D> plan(Values arguments, Terms terms) {
        return requireNonNull(planner).apply(arguments, terms);
    }
}
