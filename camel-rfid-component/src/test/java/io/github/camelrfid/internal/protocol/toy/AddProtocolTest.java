package io.github.camelrfid.internal.protocol.toy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that a new protocol needs only its own package and one constant in {@code RfidProtocol}. */
class AddProtocolTest {
    @Test
    void aNewProtocolNeedsOnlyItsPackageAndOneEnumConstant(@TempDir Path folder) throws Exception {
        String list = Files.readString(Path.of("src/main/java/io/github/camelrfid/component/RfidProtocol.java"));
        Path source = Files.writeString(
                folder.resolve("RfidProtocol.java"),
                list.replace(
                        "enum RfidProtocol {", "enum RfidProtocol { toy(new " + ToyProtocol.class.getName() + "()),"));
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                classPath,
                                "-d",
                                folder.toString(),
                                source.toString()))
                .isZero();

        assertThat(runRoutes(folder + File.pathSeparator + classPath))
                .asString()
                .contains("toy");
    }

    /**
     * Runs {@link ToyProtocolRouteChecks} in a new class loader. The loader is left open, because one of Netty's threads keeps
     * running for a second after the routes have stopped.
     */
    private static Object runRoutes(String classPath) throws Exception {
        List<URL> urls = new ArrayList<>();
        for (String entry : classPath.split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        ClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        ClassLoader before = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            return ((Callable<?>) loader.loadClass(ToyProtocolRouteChecks.class.getName())
                            .getConstructor()
                            .newInstance())
                    .call();
        } finally {
            Thread.currentThread().setContextClassLoader(before);
        }
    }
}
