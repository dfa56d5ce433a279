package io.github.camelrfid.testing;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Runs an application in a class loader that lacks some optional dependencies. */
public final class ReducedClassPath {
    private ReducedClassPath() {}

    /** Calls the application without the jars whose artifact id matches the regular expression {@code artifacts}. */
    public static Object runWithout(String artifacts, Class<? extends Callable<?>> application) throws Exception {
        List<URL> jars = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!entry.matches(".*(" + artifacts + ")-[^/\\\\]*jar")) {
                jars.add(Path.of(entry).toUri().toURL());
            }
        }
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Thread.currentThread().setContextClassLoader(loader);
            return ((Callable<?>) loader.loadClass(application.getName())
                            .getConstructor()
                            .newInstance())
                    .call();
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
