package dev.teleopd.server.http;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.List;

/** Gathers a request's body, and refuses one that is too large by naming the limit. */
final class BodyLimit extends HttpObjectAggregator {
    static final int MAX_BODY_BYTES = 256 * 1024;

    /** Passed on as an event, so that the refusal takes its turn among the answers. */
    record Exceeded() {}

    BodyLimit() {
        // A refused expectation closes: these answers pass no limit on pipelining, and would pile up unread.
        super(MAX_BODY_BYTES, true);
    }

    @Override
    protected Object newContinueResponse(HttpMessage start, int maxContentLength, ChannelPipeline pipeline) {
        Object response = super.newContinueResponse(start, maxContentLength, pipeline);
        if (response instanceof FullHttpResponse bare
                && bare.status().equals(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE)) {
            bare.release();
            Response refusal = refusal();
            FullHttpResponse named = new DefaultFullHttpResponse(
                    HttpVersion.HTTP_1_1, refusal.status(), Unpooled.wrappedBuffer(refusal.body()));
            named.headers().set(refusal.start().headers());
            return named;
        }
        return response;
    }

    /** Each piece is a slice of a whole receive buffer, so a few bytes that are kept would hold on to thousands. */
    @Override
    protected void decode(ChannelHandlerContext context, HttpObject message, List<Object> out) throws Exception {
        if (!(message instanceof HttpContent piece)) {
            super.decode(context, message, out);
            return;
        }
        HttpContent copy = piece.replace(Unpooled.wrappedBuffer(ByteBufUtil.getBytes(piece.content())));
        copy.setDecoderResult(piece.decoderResult());
        try {
            super.decode(context, copy, out);
        } finally {
            copy.release();
        }
    }

    @Override
    protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
        context.fireUserEventTriggered(new Exceeded());
    }

    static Response refusal() {
        return Response.text(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, "The body is larger than 256 KiB");
    }
}
