#include "panel/fred_group.h"

#include "panel/series.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    const char *members; /* each followed by a comma */
} GROUPS[N_FRED_GROUPS] = {
    {"Output and income",
     "CUMFNS,INDPRO,IPB51222S,IPBUSEQ,IPCONGD,IPDCONGD,IPDMAT,IPFINAL,IPFPNSS,IPFUELS,"
     "IPMANSICS,IPMAT,IPNCONGD,IPNMAT,NAPMPI,RPI,W875RX1,"},
    {"Labour market",
     "AWHMAN,AWOTMAN,CE16OV,CES0600000007,CES0600000008,CES1021000001,CES2000000008,"
     "CES3000000008,CLAIMSx,CLF16OV,DMANEMP,HWI,HWIURATIO,MANEMP,NAPMEI,NDMANEMP,PAYEMS,SRVPRD,"
     "UEMP15OV,UEMP15T26,UEMP27OV,UEMP5TO14,UEMPLT5,UEMPMEAN,UNRATE,USCONS,USFIRE,USGOOD,"
     "USGOVT,USTPU,USTRADE,USWTRADE,"},
    {"Housing", "HOUST,HOUSTMW,HOUSTNE,HOUSTS,HOUSTW,PERMIT,PERMITMW,PERMITNE,PERMITS,PERMITW,"},
    {"Consumption and orders",
     "ACOGNO,AMDMNOx,AMDMUOx,ANDENOx,BUSINVx,CMRMTSPLx,DPCERA3M086SBEA,ISRATIOx,NAPM,NAPMII,"
     "NAPMNOI,NAPMSDI,RETAILx,UMCSENTx,"},
    {"Money and credit",
     "AMBSL,BOGMBASE,BUSLOANS,CONSPI,DTCOLNVHFNM,DTCTHFNM,INVEST,M1SL,M2REAL,M2SL,MZMSL,"
     "NONBORRES,NONREVSL,REALLN,TOTRESNS,"},
    {"Interest and exchange rates",
     "AAA,AAAFFM,BAA,BAAFFM,COMPAPFFx,CP3Mx,EXCAUSx,EXJPUSx,EXSZUSx,EXUSUKx,FEDFUNDS,GS1,GS10,"
     "GS5,T10YFFM,T1YFFM,T5YFFM,TB3MS,TB3SMFFM,TB6MS,TB6SMFFM,TWEXAFEGSMTHx,TWEXMMTH,"},
    {"Prices",
     "CPIAPPSL,CPIAUCSL,CPIMEDSL,CPITRNSL,CPIULFSL,CUSR0000SA0L2,CUSR0000SA0L5,CUSR0000SAC,"
     "CUSR0000SAD,CUSR0000SAS,CUUR0000SA0L2,CUUR0000SAD,DDURRG3M086SBEA,DNDGRG3M086SBEA,"
     "DSERRG3M086SBEA,NAPMPRI,OILPRICEx,PCEPI,PPICMM,PPICRM,PPIFCG,PPIFGS,PPIITM,WPSFD49207,"
     "WPSFD49502,WPSID61,WPSID62,"},
    {"Stock market", "S&P 500,S&P PE ratio,S&P div yield,S&P: indust,VIXCLSx,VXOCLSx,"},
    {"Other", ""},
};

int fred_group_of(const char *series)
{
    for (int group = 0; group < FRED_GROUP_OTHER; group++)
        for (const char *next = GROUPS[group].members; *next; next = strchr(next, ',') + 1) {
            char member[32];
            (void)snprintf(member, sizeof member, "%.*s", (int)strcspn(next, ","), next);
            if (series_names_match(member, series))
                return group;
        }
    return FRED_GROUP_OTHER;
}

const char *fred_group_name(int group)
{
    return GROUPS[group].name;
}
