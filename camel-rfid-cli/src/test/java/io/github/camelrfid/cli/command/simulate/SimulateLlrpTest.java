package io.github.camelrfid.cli.command.simulate;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.camelrfid.cli.CliRun;
import io.github.camelrfid.simulator.Simulator;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.llrp.ltk.exceptions.InvalidLLRPMessageException;
import org.llrp.ltk.generated.LLRPMessageFactory;
import org.llrp.ltk.generated.enumerations.AISpecStopTriggerType;
import org.llrp.ltk.generated.enumerations.AirProtocols;
import org.llrp.ltk.generated.enumerations.GetReaderCapabilitiesRequestedData;
import org.llrp.ltk.generated.enumerations.ROSpecStartTriggerType;
import org.llrp.ltk.generated.enumerations.ROSpecState;
import org.llrp.ltk.generated.enumerations.ROSpecStopTriggerType;
import org.llrp.ltk.generated.messages.ADD_ROSPEC;
import org.llrp.ltk.generated.messages.ADD_ROSPEC_RESPONSE;
import org.llrp.ltk.generated.messages.CLOSE_CONNECTION;
import org.llrp.ltk.generated.messages.CLOSE_CONNECTION_RESPONSE;
import org.llrp.ltk.generated.messages.ENABLE_ROSPEC;
import org.llrp.ltk.generated.messages.GET_READER_CAPABILITIES;
import org.llrp.ltk.generated.messages.GET_READER_CAPABILITIES_RESPONSE;
import org.llrp.ltk.generated.messages.READER_EVENT_NOTIFICATION;
import org.llrp.ltk.generated.messages.RO_ACCESS_REPORT;
import org.llrp.ltk.generated.parameters.AISpec;
import org.llrp.ltk.generated.parameters.AISpecStopTrigger;
import org.llrp.ltk.generated.parameters.EPC_96;
import org.llrp.ltk.generated.parameters.InventoryParameterSpec;
import org.llrp.ltk.generated.parameters.ROBoundarySpec;
import org.llrp.ltk.generated.parameters.ROSpec;
import org.llrp.ltk.generated.parameters.ROSpecStartTrigger;
import org.llrp.ltk.generated.parameters.ROSpecStopTrigger;
import org.llrp.ltk.types.LLRPMessage;
import org.llrp.ltk.types.UnsignedByte;
import org.llrp.ltk.types.UnsignedInteger;
import org.llrp.ltk.types.UnsignedShort;
import org.llrp.ltk.types.UnsignedShortArray;

/** Connects a client that uses only the LLRP Toolkit's messages to {@code rfid simulate llrp}. */
class SimulateLlrpTest {

    @AfterEach
    void forgetReaders() {
        Simulator.reset();
    }

    @Test
    void aThirdPartyClientReadsTheSimulatedTag() throws IOException, InvalidLLRPMessageException {
        try (CliRun simulate = CliRun.start("simulate", "llrp", "--tag", CliRun.SGTIN)) {
            CliRun.awaitUntil(() -> simulate.out().endsWith("\n"));
            int port = Integer.parseInt(simulate.out().strip().replace("rfid:llrp:tcp:127.0.0.1:", ""));
            try (Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port)) {
                socket.setSoTimeout(30_000);
                assertThat(receive(socket, READER_EVENT_NOTIFICATION.class)
                                .getReaderEventNotificationData()
                                .getConnectionAttemptEvent()
                                .getStatus()
                                .intValue())
                        .isZero();

                GET_READER_CAPABILITIES capabilities = new GET_READER_CAPABILITIES();
                capabilities.setRequestedData(
                        new GetReaderCapabilitiesRequestedData(GetReaderCapabilitiesRequestedData.All));
                send(socket, capabilities);
                assertThat(receive(socket, GET_READER_CAPABILITIES_RESPONSE.class)
                                .getGeneralDeviceCapabilities()
                                .getMaxNumberOfAntennaSupported()
                                .intValue())
                        .isEqualTo(4);

                ADD_ROSPEC add = new ADD_ROSPEC();
                add.setROSpec(continuousInventory());
                send(socket, add);
                assertThat(receive(socket, ADD_ROSPEC_RESPONSE.class)
                                .getLLRPStatus()
                                .getStatusCode()
                                .intValue())
                        .isZero();

                ENABLE_ROSPEC enable = new ENABLE_ROSPEC();
                enable.setROSpecID(add.getROSpec().getROSpecID());
                send(socket, enable);
                EPC_96 epc = (EPC_96) receive(socket, RO_ACCESS_REPORT.class)
                        .getTagReportDataList()
                        .get(0)
                        .getEPCParameter();
                assertThat(epc.getEPC().toString()).isEqualToIgnoringCase(CliRun.SGTIN);

                send(socket, new CLOSE_CONNECTION());
                receive(socket, CLOSE_CONNECTION_RESPONSE.class);
                assertThat(socket.getInputStream().read()).isEqualTo(-1);
            }
        }
    }

    private static ROSpec continuousInventory() {
        ROSpecStartTrigger start = new ROSpecStartTrigger();
        start.setROSpecStartTriggerType(new ROSpecStartTriggerType(ROSpecStartTriggerType.Immediate));
        ROSpecStopTrigger stop = new ROSpecStopTrigger();
        stop.setROSpecStopTriggerType(new ROSpecStopTriggerType(ROSpecStopTriggerType.Null));
        stop.setDurationTriggerValue(new UnsignedInteger(0));
        ROBoundarySpec boundary = new ROBoundarySpec();
        boundary.setROSpecStartTrigger(start);
        boundary.setROSpecStopTrigger(stop);

        AISpecStopTrigger antennaStop = new AISpecStopTrigger();
        antennaStop.setAISpecStopTriggerType(new AISpecStopTriggerType(AISpecStopTriggerType.Null));
        antennaStop.setDurationTrigger(new UnsignedInteger(0));
        InventoryParameterSpec inventory = new InventoryParameterSpec();
        inventory.setInventoryParameterSpecID(new UnsignedShort(1));
        inventory.setProtocolID(new AirProtocols(AirProtocols.EPCGlobalClass1Gen2));
        AISpec antennas = new AISpec();
        antennas.setAntennaIDs(new UnsignedShortArray(new UnsignedShort[] {new UnsignedShort(0)}));
        antennas.setAISpecStopTrigger(antennaStop);
        antennas.addToInventoryParameterSpecList(inventory);

        ROSpec spec = new ROSpec();
        spec.setROSpecID(new UnsignedInteger(1));
        spec.setPriority(new UnsignedByte(0));
        spec.setCurrentState(new ROSpecState(ROSpecState.Disabled));
        spec.setROBoundarySpec(boundary);
        spec.addToSpecParameterList(antennas);
        return spec;
    }

    private static void send(Socket socket, LLRPMessage message) throws IOException, InvalidLLRPMessageException {
        socket.getOutputStream().write(message.encodeBinary());
    }

    /** Returns the next message of the given type, and skips the messages before it. */
    private static <T> T receive(Socket socket, Class<T> type) throws IOException, InvalidLLRPMessageException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        for (int skipped = 0; skipped < 1000; skipped++) {
            short header = in.readShort();
            ByteBuffer bytes = ByteBuffer.allocate(in.readInt());
            bytes.putShort(header).putInt(bytes.capacity());
            in.readFully(bytes.array(), bytes.position(), bytes.remaining());
            LLRPMessage message = LLRPMessageFactory.createLLRPMessage(bytes.array());
            if (type.isInstance(message)) {
                return type.cast(message);
            }
        }
        throw new AssertionError("No " + type.getSimpleName() + " is among the next 1000 messages");
    }
}
