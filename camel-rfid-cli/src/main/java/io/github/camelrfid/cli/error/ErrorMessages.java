package io.github.camelrfid.cli.error;

import static java.util.Objects.requireNonNullElse;

import io.github.camelrfid.internal.text.TextUtils;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.camel.NoTypeConversionAvailableException;
import org.apache.camel.PropertyBindingException;
import org.apache.camel.TypeConversionException;

/** Extracts a message for the user from a chain of exceptions. */
public final class ErrorMessages {
    private static final int MAX_CAUSES = 32;

    private ErrorMessages() {}

    /** Returns the most informative message in the cause chain. */
    public static String explain(Throwable failure) {
        Throwable cause = mostInformativeCause(failure);
        if (cause instanceof URISyntaxException syntax) {
            return "The URI is malformed: " + syntax.getReason();
        }
        return cause instanceof PropertyBindingException binding && binding.getPropertyName() != null
                ? explain(binding)
                : requireNonNullElse(cause.getMessage(), cause.toString());
    }

    /** Skips Camel's wrapper exceptions, whose messages repeat the URI and the route and obscure the actual cause. */
    static Throwable mostInformativeCause(Throwable failure) {
        List<Throwable> chain = causeChain(failure);
        return chain.stream()
                .filter(each -> each instanceof PropertyBindingException binding
                        ? binding.getPropertyName() != null
                        : !isFromCamel(each)
                                && each.getMessage() != null
                                && !each.getMessage().equals(String.valueOf(each.getCause())))
                .findFirst()
                .orElse(chain.get(chain.size() - 1));
    }

    static boolean isFromCamel(Throwable failure) {
        return failure.getClass().getName().startsWith("org.apache.camel.");
    }

    private static String explain(PropertyBindingException binding) {
        String name = binding.getPropertyName();
        Throwable cause = binding.getCause();
        if (cause == null) {
            return "Unknown option " + TextUtils.quoted(name);
        }
        String refusal = "The option " + name + " cannot be "
                + (SecretMasker.isSecret(name)
                        ? "the given value"
                        : TextUtils.quoted(String.valueOf(binding.getValue())));
        return findCause(binding, TypeConversionException.class)
                .map(TypeConversionException::getToType)
                .or(() -> findCause(binding, NoTypeConversionAvailableException.class)
                        .map(NoTypeConversionAvailableException::getToType))
                .map(type -> refusal + ". It must be " + describeValues(type))
                .orElseGet(() -> refusal + (SecretMasker.isSecret(name) ? "" : ": " + explain(cause)));
    }

    private static String describeValues(Class<?> type) {
        return switch (type.getSimpleName()) {
            case "Duration" -> "a duration, such as 500ms or 2s";
            case "int", "Integer", "long", "Long" -> "a whole number";
            default ->
                type.isEnum()
                        ? "one of " + Arrays.toString(type.getEnumConstants())
                        : "a bean of the class " + type.getSimpleName() + ", as #name";
        };
    }

    public static <T> Optional<T> findCause(Throwable failure, Class<T> type) {
        return causeChain(failure).stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    /** Returns the failure followed by its causes, ending with the root cause. */
    public static List<Throwable> causeChain(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .toList();
    }
}
