; The start of a seeded program. Its writes follow `again`, and repeat with values that the pad and the round change.

pad   = $00
salt  = $01
irqs  = $02

.macro write address, value, mask
        lda #value
        jsr stir
    .if (mask) != $FF
        and #mask
    .endif
        sta address
.endmacro

; Changes A by the salt, and takes a time that depends on the result.
stir:   eor salt
        tax
@wait:  dex
        bne @wait
        rts

; Returns with IRQs masked, since nothing acknowledges them.
irq:    inc irqs
        sta $03
        pla
        ora #$04
        pha
        lda $03
nmi:    rti

reset:  init
        ppu_addr $2000
        ldy #8
@tiles: lda $F000,x
        sta PPUDATA
        lda $F100,x
        sta $0200,x
        inx
        bne @tiles
        dey
        bne @tiles
        ppu_addr $3F00
@hues:  lda $F200,y
        sta PPUDATA
        iny
        cpy #32
        bne @hues

again:  read_pad JOY1, pad
        lda salt
        adc pad
        adc irqs
        adc #37
        sta salt
        and #$3B
        ora #$80
        sta PPUCTRL
        lda salt
        ora #$18
        and #$FE
        sta PPUMASK
        poke SND_CHN, $1F
        poke OAMDMA, 2
        cli
