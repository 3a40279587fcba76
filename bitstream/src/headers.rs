//! The pins of the boards' headers, and the balls that they lead to.

use rust_hdl_bsp_alchitry_cu::pins::map_alchitry_pin_to_cu_pad;

/// Pairs of a header's pin and its ball.
pub(crate) type Headers = Vec<(&'static str, &'static str)>;

/// The pins that the board package knows.
const CU_V1_BANK_A: &str = "\
    A2 A3 A5 A6 A8 A9 A11 A12 A14 A15 A17 A18 A20 A21 A23 A24 A27 A28 A30 A31 A33 A34 A36 A37 \
    A39 A40 A42 A43 A45 A46 A48 A49";

const CU_V1_BANKS_B_AND_C: &str = "\
    B2=A6 B3=A7 B5=A10 B6=A11 B8=C9 B9=C10 B11=A12 B12=B14 B14=C14 B15=D14 B17=E14 B18=E12 \
    B20=F14 B21=G14 B23=H12 B24=J12 B27=H11 B28=G11 B30=G12 B31=F12 B33=F11 B34=E11 B36=D12 \
    B37=D11 B39=C12 B40=C11 B42=D10 B43=D9 B45=D7 B46=D6 B48=C7 B49=C6 C2=M3 C3=M4 C5=L4 C6=L5 \
    C8=M6 C9=M7 C11=L9 C39=P10 C40=P9 C42=L8 C43=L6 C45=P5 C46=P4 C48=P3 C49=P2";

const CU_V2: &str = "\
    A3=C1 A4=H3 A5=D3 A6=J1 A9=B1 A10=G3 A11=A1 A12=F3 A15=D4 A16=F4 A17=A2 A18=E1 A21=C3 A22=E4 \
    A23=A3 A24=D1 A27=C4 A28=H4 A29=A4 A30=G4 A33=C5 A34=D5 A35=A5 A36=D6 A39=C6 A40=D7 A41=A6 \
    A42=H1 A45=C7 A46=D9 A47=A7 A48=G1 A51=A10 A52=D10 A53=C9 A54=D11 A57=A11 A58=E11 A59=C10 \
    A60=F11 A63=A12 A64=G11 A65=C11 A66=H11 A69=C12 A70=E12 A71=B14 A72=D14 A75=D12 A76=F12 \
    A77=C14 A78=E14 B3=L1 B4=P2 B5=J3 B6=L4 B9=M1 B10=P3 B11=K3 B12=M4 B15=N1 B16=P4 B17=P1 \
    B18=M6 B21=M3 B22=P5 B23=K4 B24=M7 B27=L5 B28=P9 B29=L6 B30=M12 B33=N14 B34=L9 B35=L12 \
    B36=P10 B39=L8 B41=G14 B42=F14";

const ICEBREAKER: &str = "\
    P1A1=4 P1A2=2 P1A3=47 P1A4=45 P1A7=3 P1A8=48 P1A9=46 P1A10=44 P1B1=43 P1B2=38 P1B3=34 \
    P1B4=31 P1B7=42 P1B8=36 P1B9=32 P1B10=28";

pub(crate) fn cu_v1() -> Headers {
    let bank_a = CU_V1_BANK_A
        .split(' ')
        .map(|pin| (pin, map_alchitry_pin_to_cu_pad(pin)));
    bank_a.chain(pairs(CU_V1_BANKS_B_AND_C)).collect()
}

pub(crate) fn cu_v2() -> Headers {
    pairs(CU_V2)
}

pub(crate) fn icebreaker() -> Headers {
    pairs(ICEBREAKER)
}

fn pairs(table: &'static str) -> Headers {
    table
        .split(' ')
        .filter_map(|pair| pair.split_once('='))
        .collect()
}
