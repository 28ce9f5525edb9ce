package dev.teleopd.web;

import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;

/** Gathers a request's body, and refuses one that is too large by naming the limit. */
final class BodyLimit extends HttpObjectAggregator {
    static final int LARGEST_BODY = 256 * 1024;

    BodyLimit() {
        // A refused expectation closes: these answers pass no limit on pipelining, and would pile up unread.
        super(LARGEST_BODY, true);
    }

    @Override
    protected Object newContinueResponse(HttpMessage start, int maxContentLength, ChannelPipeline pipeline) {
        Object response = super.newContinueResponse(start, maxContentLength, pipeline);
        if (response instanceof FullHttpResponse bare
                && bare.status().equals(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE)) {
            bare.release();
            return refusal();
        }
        return response;
    }

    /** The connection stays open while the rest is discarded: a client that is cut off never reads the reason. */
    @Override
    protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
        context.writeAndFlush(refusal()).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    private static FullHttpResponse refusal() {
        return Reply.text(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, "The body is larger than 256 KiB")
                .toNetty();
    }
}
