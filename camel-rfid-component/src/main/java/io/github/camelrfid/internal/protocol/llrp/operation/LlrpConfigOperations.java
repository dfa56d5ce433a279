package io.github.camelrfid.internal.protocol.llrp.operation;

import io.github.camelrfid.internal.protocol.llrp.codec.ConfigRequests;
import io.github.camelrfid.internal.protocol.llrp.codec.LlrpCommands;
import io.github.camelrfid.internal.protocol.llrp.codec.MessageType;
import io.github.camelrfid.internal.protocol.llrp.driver.LlrpDriver;
import io.github.camelrfid.internal.reader.command.CompositeOperation;
import io.github.camelrfid.internal.reader.command.Operation;
import io.github.camelrfid.internal.reader.config.ConfigSchema;
import io.github.camelrfid.internal.reader.config.ConfigSection;
import io.github.camelrfid.operation.Harm;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;

/**
 * Defines the operations getConfig, setConfig and resetConfig. The configuration document leaves out three settings
 * that the driver itself sets on each connection: keepalives, event notifications, and whether reads are buffered
 * during an outage.
 */
final class LlrpConfigOperations {
    private LlrpConfigOperations() {}

    static List<Operation<LlrpDriver>> operations() {
        List<ConfigSection<LlrpDriver>> sections =
                List.of(LlrpAntennaConfig.section(), LlrpGpioOperations.configSection());
        // Changes may be lost at power-off, because LLRP has no message that saves the configuration permanently.
        sections.forEach(section -> section.commands(MessageType.GET_READER_CONFIG, MessageType.SET_READER_CONFIG)
                .lostUnlessSaved());
        ConfigSchema<LlrpDriver> document = new ConfigSchema<>(sections);
        return List.of(
                document.getConfig(),
                document.setConfig()
                        .example("{'powerDbm':27.5,'gen2Session':1,'expectedTags':64}")
                        .example("{'antennas':[{'antenna':2,'powerDbm':20}],'enabledInputs':[1,2]}"),
                reset());
    }

    private static Operation<LlrpDriver> reset() {
        return new CompositeOperation<LlrpDriver>(
                        "resetConfig",
                        Harm.IRREVERSIBLE,
                        "Restores the factory values of the LLRP settings. Running consumers continue afterwards.")
                .sends(MessageType.SET_READER_CONFIG)
                .runs((driver, channel) -> {
                    driver.onReaderStateChanged();
                    LlrpCommands.call(channel, ConfigRequests.factoryReset().changing());
                    // The reset has erased the settings. Report it as a restart, which makes each endpoint with the
                    // option "config" send its configuration file to the reader again.
                    channel.onReaderRestart(Duration.ZERO);
                    return new LinkedHashMap<>();
                });
    }
}
