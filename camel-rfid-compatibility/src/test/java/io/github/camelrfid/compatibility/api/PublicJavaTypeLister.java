package io.github.camelrfid.compatibility.api;

import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.spi.EndpointUriFactory;
import org.apache.camel.spi.PropertyConfigurer;
import org.jspecify.annotations.Nullable;

/**
 * Collects the {@code docs/api.txt} entries for the public types of one library, including nested types, and their
 * members.
 */
record PublicJavaTypeLister(List<Class<?>> types) {
    private static final String BASE = "io.github.camelrfid.";
    private static final Pattern OWN_TYPE = Pattern.compile(Pattern.quote(BASE) + "[\\w.$]*\\w");

    /** Loads all public types of a library. {@code member} is any class in the library's jar or class directory. */
    static PublicJavaTypeLister of(Class<?> member) throws Exception {
        Path place = Path.of(
                member.getProtectionDomain().getCodeSource().getLocation().toURI());
        List<Class<?>> types = new ArrayList<>();
        try (FileSystem jar = Files.isDirectory(place) ? null : FileSystems.newFileSystem(place)) {
            Path root = jar == null ? place : jar.getPath("/");
            try (Stream<Path> files = Files.walk(root)) {
                for (Path file : files.toList()) {
                    String name = root.relativize(file).toString().replaceAll("[/\\\\]", ".");
                    if (name.endsWith(".class") && !name.contains(".internal.")) {
                        types.add(Class.forName(name.replaceFirst("\\.class$", ""), false, member.getClassLoader()));
                    }
                }
            }
        }
        return new PublicJavaTypeLister(
                types.stream().filter(PublicJavaTypeLister::isPublic).toList());
    }

    private static boolean isPublic(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
    }

    /** Excludes the public classes that Camel's generator creates, because only Camel uses them. */
    List<Class<?>> handWritten() {
        return types.stream()
                .filter(type -> !PropertyConfigurer.class.isAssignableFrom(type)
                        && !EndpointUriFactory.class.isAssignableFrom(type))
                .toList();
    }

    Set<String> ownTypesInSignatures() {
        Set<String> names = new TreeSet<>();
        for (Class<?> type : types) {
            Stream.concat(
                            supertypes(type).map(Type::getTypeName),
                            members(type)
                                    .map(member -> member instanceof Field field
                                            ? field.getGenericType().getTypeName()
                                            : signature((Executable) member)))
                    .forEach(text -> OWN_TYPE.matcher(text).results().forEach(found -> names.add(found.group())));
        }
        return names;
    }

    void collect(Consumer<String> facts) throws IllegalAccessException {
        for (Class<?> type : handWritten()) {
            String subject = "java " + type.getCanonicalName().substring(BASE.length()) + " ";
            Consumer<String> about = fact -> facts.accept(subject + withoutPackages(fact));
            about.accept("is " + (type.isEnum() ? "an enum" : type.isInterface() ? "an interface" : "a class"));
            supertypes(type).forEach(supertype -> about.accept("is a kind of " + supertype.getTypeName()));
            if (isExtensible(type)) {
                // List all abstract methods of a type on one line of docs/api.txt. A new abstract method breaks
                // existing subclasses. On a shared line, it changes an existing entry, so ApiTest reports it as an
                // incompatible change.
                about.accept("can be extended, with the abstract methods "
                        + members(type)
                                .filter(member -> Modifier.isAbstract(member.getModifiers()))
                                .map(Member::getName)
                                .sorted()
                                .toList());
            }
            for (Member member : members(type).filter(each -> !isImplicit(each)).toList()) {
                about.accept((Modifier.isProtected(member.getModifiers()) ? "protected " : "")
                        + (Modifier.isStatic(member.getModifiers()) ? "static " : "")
                        + (member instanceof Field field ? describe(field) : signature((Executable) member)));
            }
        }
    }

    private static Stream<Type> supertypes(Class<?> type) {
        return Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(supertype -> supertype != Object.class && supertype != Record.class && !type.isEnum());
    }

    private static boolean isExtensible(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface() || type.getConstructors().length > 0);
    }

    private static Stream<Member> members(Class<?> type) {
        return Stream.<Member[]>of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .flatMap(Stream::of)
                .filter(member -> !member.isSynthetic())
                .filter(member -> Modifier.isPublic(member.getModifiers())
                        || (Modifier.isProtected(member.getModifiers()) && isExtensible(type)));
    }

    /**
     * Returns true for a method whose signature comes from Java or from another library. Examples are an enum's
     * {@code values} and {@code valueOf}, and an override of {@code toString}.
     */
    private static boolean isImplicit(Member member) {
        if (!(member instanceof Method method)) {
            return false;
        }
        Class<?> owner = method.getDeclaringClass();
        return (owner.isEnum() && method.getName().matches("values|valueOf"))
                || Stream.<Class<?>>iterate(owner, Objects::nonNull, Class::getSuperclass)
                        .filter(ancestor -> !ancestor.getName().startsWith(BASE))
                        .flatMap(ancestor -> Stream.of(ancestor.getDeclaredMethods()))
                        .anyMatch(inherited -> inherited.getName().equals(method.getName())
                                && Arrays.equals(inherited.getParameterTypes(), method.getParameterTypes())
                                && Arrays.equals(inherited.getExceptionTypes(), method.getExceptionTypes()));
    }

    private static String describe(Field field) throws IllegalAccessException {
        boolean text = Modifier.isStatic(field.getModifiers()) && field.getType() == String.class;
        return field.getName() + ": " + name(field.getAnnotatedType()) + (text ? " = " + field.get(null) : "");
    }

    private static String signature(Executable member) {
        String parameters = Stream.of(member.getAnnotatedParameterTypes())
                .map(PublicJavaTypeLister::name)
                .collect(Collectors.joining(", "));
        return (member instanceof Constructor<?> ? "new" : member.getName())
                + "(" + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters) + ")"
                + (member instanceof Method ? ": " + name(member.getAnnotatedReturnType()) : "")
                + Stream.of(member.getExceptionTypes())
                        .map(thrown -> " throws " + thrown.getName())
                        .collect(Collectors.joining());
    }

    /** Returns the type's name, followed by a question mark if the type is nullable. */
    private static String name(AnnotatedType type) {
        return type.getType().getTypeName() + (type.isAnnotationPresent(Nullable.class) ? "?" : "");
    }

    private static String withoutPackages(String text) {
        return text.replaceAll("\\b([a-z0-9]+\\.)+(?=[A-Z])", "").replace('$', '.');
    }
}
